namespace Citations.Core.Preparing;

/// <summary>Cuts plain text into the pieces that get an id or a line number.</summary>
internal static class Passages
{
    private const int LongestParagraph = 1200;

    /// <summary>Every line, blank ones included, without its line ending.</summary>
    public static List<TextRange> Lines(string text)
    {
        List<TextRange> lines = [];
        foreach (var line in text.AsSpan().Split('\n'))
        {
            lines.Add(new(line.Start.Value, line.Start.Value + text.AsSpan(line).TrimEnd('\r').Length));
        }

        return lines;
    }

    /// <summary>The paragraphs that have text. A long one is cut where a line or a sentence ends.</summary>
    public static List<TextRange> Paragraphs(string text)
    {
        List<TextRange> pieces = [];
        foreach (var (offset, end) in Text.Lines.Paragraphs(text, new(0, text.Length)))
        {
            for (var start = offset; (start = end - text.AsSpan(start..end).TrimStart().Length) < end;)
            {
                var cut = end - start <= LongestParagraph ? end : start + LengthOfFirstPiece(text.AsSpan(start, LongestParagraph));
                pieces.Add(new(start, start + text.AsSpan(start..cut).TrimEnd().Length));
                start = cut;
            }
        }

        return pieces;
    }

    private static int LengthOfFirstPiece(ReadOnlySpan<char> window)
    {
        var sentence = Math.Max(window.LastIndexOf(". "), window.LastIndexOfAny('\n', '。'));
        var word = window.LastIndexOf(' ');
        return sentence > 0 ? sentence + 1 : word > 0 ? word : window.Length - (char.IsHighSurrogate(window[^1]) ? 1 : 0);
    }
}
