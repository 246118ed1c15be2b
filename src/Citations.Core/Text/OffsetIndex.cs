namespace Citations.Core.Text;

/// <summary>What an offset counts.</summary>
internal enum OffsetUnit
{
    CodePoints,
    Utf16,
    Utf8,
}

/// <summary>
/// Converts between string indexes and other units, for one text that may grow. Checkpoints are laid on demand,
/// so a text that is never cited costs nothing and one that is cited often is still walked once.
/// </summary>
internal sealed class OffsetIndex
{
    private const int Stride = 256;

    private readonly List<(int CodePoints, int Utf8)> _checkpoints = [(0, 0)];

    public int OffsetOf(ReadOnlySpan<char> text, int index, OffsetUnit unit)
    {
        if (unit == OffsetUnit.Utf16)
        {
            return index;
        }

        LayCheckpoints(text);
        var checkpoint = _checkpoints[index / Stride];
        return (unit == OffsetUnit.Utf8 ? checkpoint.Utf8 : checkpoint.CodePoints) + Measure(text, index / Stride * Stride, index, unit);
    }

    /// <summary>The string index at an offset, or null if that is outside the text or inside a character.</summary>
    public int? IndexOf(ReadOnlySpan<char> text, int offset, OffsetUnit unit)
    {
        if (offset < 0)
        {
            return null;
        }

        if (unit == OffsetUnit.Utf16)
        {
            return offset <= text.Length && !IsInsidePair(text, offset) ? offset : null;
        }

        LayCheckpoints(text);
        var below = _checkpoints.CountBelow(offset, unit == OffsetUnit.Utf8 ? static point => point.Utf8 : static point => point.CodePoints);
        var index = Math.Max(below - 1, 0) * Stride;
        var reached = OffsetOf(text, index, unit);
        while (index < text.Length && (reached < offset || IsInsidePair(text, index)))
        {
            reached += Width(text, index++, unit);
        }

        return reached == offset ? index : null;
    }

    private static bool IsInsidePair(ReadOnlySpan<char> text, int index) =>
        index > 0 && index < text.Length && char.IsSurrogatePair(text[index - 1], text[index]);

    // Only what precedes a char decides its width, so a checkpoint stays true when the text grows.
    private static int Width(ReadOnlySpan<char> text, int index, OffsetUnit unit) => (unit, text[index]) switch
    {
        (_, < '\u0080') => 1,
        (OffsetUnit.CodePoints, _) => IsInsidePair(text, index) ? 0 : 1,
        (_, < '\u0800') => 2,
        _ => IsInsidePair(text, index) ? 1 : 3,
    };

    private static int Measure(ReadOnlySpan<char> text, int start, int end, OffsetUnit unit)
    {
        var isOneEach = unit == OffsetUnit.Utf8 ? System.Text.Ascii.IsValid(text[start..end]) : !text[start..end].ContainsAnyInRange('\udc00', '\udfff');
        if (isOneEach)
        {
            return end - start;
        }

        var total = 0;
        for (var index = start; index < end; index++)
        {
            total += Width(text, index, unit);
        }

        return total;
    }

    private void LayCheckpoints(ReadOnlySpan<char> text)
    {
        for (var end = _checkpoints.Count * Stride; end <= text.Length; end += Stride)
        {
            var (codePoints, utf8) = _checkpoints[^1];
            _checkpoints.Add((codePoints + Measure(text, end - Stride, end, OffsetUnit.CodePoints), utf8 + Measure(text, end - Stride, end, OffsetUnit.Utf8)));
        }
    }
}
