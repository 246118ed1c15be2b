using Citations.Core.Json;

namespace Citations.Core.Text;

/// <summary>Text that only grows, with its offsets in every unit.</summary>
internal sealed class TextBuffer
{
    private readonly PooledBuffer<char> _chars = new();
    private OffsetIndex? _offsets;

    public int Length => _chars.Length;

    public ReadOnlySpan<char> Span => _chars.Span;

    public void Append(ReadOnlySpan<char> text) => _chars.Append(text);

    public void AppendJson(ReadOnlySpan<byte> escaped) => JsonText.Decode(escaped, _chars);

    public int OffsetOf(int index, OffsetUnit unit) => (_offsets ??= new()).OffsetOf(Span, index, unit);

    public int? IndexOf(int offset, OffsetUnit unit) => (_offsets ??= new()).IndexOf(Span, offset, unit);

    public void Release()
    {
        _chars.Release();
        _offsets = null;
    }
}
