using System.Text;

namespace Citations.Core.SourceLists;

/// <summary>
/// One text of a request. It is searched in a borrowed buffer. After that only the request's bytes are kept, which are
/// usually half the size, and a stretch is decoded again when a citation needs it.
/// </summary>
internal sealed class PromptText
{
    private const int BytesPerPiece = 2 << 10;

    private readonly JsonSlice _json;

    /// <summary>The places where decoding can start, and the end.</summary>
    private readonly List<(int Byte, int Char)> _pieces = [(0, 0)];
    private PooledBuffer<char>? _borrowed;
    private string? _whole;

    /// <param name="json">A string, or a tool's result that is JSON itself.</param>
    public PromptText(JsonSlice json)
    {
        (_json, _borrowed) = (json, new());
        var bytes = Bytes;
        _borrowed.GetSpan(bytes.Length);
        for (var start = 0; start < bytes.Length; start = _pieces[^1].Byte)
        {
            var end = start + JsonText.BreakAfter(bytes[start..], BytesPerPiece);
            Decode(bytes[start..end], _borrowed);
            _pieces.Add((end, _borrowed.Length));
        }

        Length = _borrowed.Length;
    }

    /// <summary>A string inside another text's JSON.</summary>
    public PromptText(string text, PromptText outer, int start) => (_whole, Length, Outer, Start) = (text, text.Length, outer, start);

    public int Length { get; }

    public PromptText? Outer { get; }

    /// <summary>Where it is in <see cref="Outer"/>.</summary>
    public int Start { get; }

    /// <summary>The request's own value that it is, or is inside.</summary>
    public JsonSlice Json => Outer?.Json ?? _json;

    public int Depth => Outer is null ? 0 : Outer.Depth + 1;

    /// <summary>All of it. Once the buffer has been returned, this decodes it again and keeps the copy.</summary>
    public ReadOnlySpan<char> Span => _borrowed is null ? _whole ??= Read(new(0, Length)) : _borrowed.Span;

    private ReadOnlySpan<byte> Bytes => _json.IsString ? _json.Content : _json.Bytes;

    public string Read(TextRange range)
    {
        if (_borrowed is not null || _whole is not null)
        {
            return range.In(Span).ToString();
        }

        var first = _pieces[_pieces.CountBelow(range.Start + 1, static piece => piece.Char) - 1];
        var after = _pieces[_pieces.CountBelow(range.End, static piece => piece.Char)];
        var decoded = new PooledBuffer<char>();
        Decode(Bytes[first.Byte..after.Byte], decoded);
        var text = decoded.Span.Slice(range.Start - first.Char, range.Length).ToString();
        decoded.Release();
        return text;
    }

    public void ReturnBuffer()
    {
        _borrowed?.Release();
        _borrowed = null;
    }

    private void Decode(ReadOnlySpan<byte> bytes, PooledBuffer<char> output)
    {
        if (_json.IsString)
        {
            JsonText.Decode(bytes, output);
        }
        else
        {
            output.Advance(Encoding.UTF8.GetChars(bytes, output.GetSpan(bytes.Length)));
        }
    }
}
