namespace Citations.Core.Text;

/// <summary>Finds lines by position. A line's range leaves out its line feed.</summary>
internal static class Lines
{
    /// <summary>From a position to the end of its line.</summary>
    public static TextRange From(ReadOnlySpan<char> text, int start) =>
        new(start, text[start..].IndexOf('\n') is >= 0 and var length ? start + length : text.Length);

    /// <summary>The last line with text before a position, trimmed. Of a very long line, only the end.</summary>
    public static TextRange Before(ReadOnlySpan<char> text, int position)
    {
        const int Reach = 512;
        var floor = Math.Max(0, position - Reach);
        var window = text[floor..position].TrimEnd();
        return new TextRange(floor + window.LastIndexOf('\n') + 1, floor + window.Length).Trim(text);
    }

    /// <summary>The runs of lines between blank ones, each trimmed.</summary>
    public static List<TextRange> Paragraphs(ReadOnlySpan<char> text, TextRange within)
    {
        List<TextRange> paragraphs = [];
        var isOpen = false;
        for (var at = within.Start; at < within.End;)
        {
            var line = From(text[..within.End], at);
            var content = line.Trim(text);
            if (!content.IsEmpty && isOpen)
            {
                paragraphs[^1] = paragraphs[^1] with { End = content.End };
            }
            else if (!content.IsEmpty)
            {
                paragraphs.Add(content);
            }

            (isOpen, at) = (!content.IsEmpty, line.End + 1);
        }

        return paragraphs;
    }

    /// <summary>Whether a trimmed line is only a separator, such as <c>---</c>.</summary>
    public static bool IsRule(ReadOnlySpan<char> line) =>
        line.Length >= 3 && !char.IsLetterOrDigit(line[0]) && line[0] != '.' && !line.ContainsAnyExcept(line[0], ' ');
}
