using System.Text;

namespace Citations.Core.SourceLists;

/// <summary>One text of a request. It is searched in a borrowed buffer, and gets a string of its own only if a citation needs it.</summary>
internal sealed class PromptText
{
    private readonly JsonSlice _json;
    private PooledBuffer<char>? _borrowed;
    private string? _text;

    /// <param name="json">A string, or a tool's result that is JSON itself.</param>
    public PromptText(JsonSlice json)
    {
        (_json, _borrowed) = (json, new());
        if (json.IsString)
        {
            JsonText.Decode(json.Content, _borrowed);
        }
        else
        {
            Encoding.UTF8.GetChars(json.Bytes, _borrowed);
        }
    }

    /// <summary>A string inside another text's JSON.</summary>
    public PromptText(string text, PromptText outer, int start) => (_text, Outer, Start) = (text, outer, start);

    public PromptText? Outer { get; }

    /// <summary>Where it is in <see cref="Outer"/>.</summary>
    public int Start { get; }

    /// <summary>The request's own value that it is, or is inside.</summary>
    public JsonSlice Json => Outer?.Json ?? _json;

    public int Depth => Outer is null ? 0 : Outer.Depth + 1;

    public ReadOnlySpan<char> Span => _borrowed is null ? Text : _borrowed.Span;

    public string Text => _text ??= _json.String ?? Encoding.UTF8.GetString(_json.Bytes);

    /// <param name="isNeeded">Whether a citation is likely to need the text, which is cheaper to copy now than to decode again.</param>
    public void ReturnBuffer(bool isNeeded)
    {
        _text ??= isNeeded ? _borrowed?.Span.ToString() : null;
        _borrowed?.Release();
        _borrowed = null;
    }
}
