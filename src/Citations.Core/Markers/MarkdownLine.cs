namespace Citations.Core.Markers;

/// <summary>What a line of Markdown starts with.</summary>
internal static class MarkdownLine
{
    public static bool IsIndentedAsCode(ReadOnlySpan<char> line) => line.StartsWith("    ") || line.StartsWith('\t');

    public static bool IsListItem(ReadOnlySpan<char> line) => BulletLength(line.TrimStart()) > 0;

    /// <summary>The length of the indentation, quote signs and bullets before the line's own content.</summary>
    public static int PrefixLength(ReadOnlySpan<char> line)
    {
        var rest = line.TrimStart(" \t>");
        while (BulletLength(rest) is > 0 and var bullet)
        {
            rest = rest[bullet..].TrimStart(" \t>");
        }

        return line.Length - rest.Length;
    }

    /// <summary>Whether the text stops inside the parentheses of a link.</summary>
    public static bool EndsInsideLinkTarget(ReadOnlySpan<char> text)
    {
        const int LongestUrl = 2048;
        var tail = text[Math.Max(0, text.Length - LongestUrl)..];
        var word = tail[(tail.LastIndexOfAny(' ', '\n') + 1)..];
        return word.LastIndexOf("](") is >= 0 and var open && word[open..].Count('(') > word[open..].Count(')');
    }

    private static int BulletLength(ReadOnlySpan<char> text)
    {
        var digits = text[..Math.Min(text.Length, 4)].IndexOfAnyExceptInRange('0', '9');
        return text switch
        {
            ['-' or '*' or '+' or '•', ' ', ..] => 2,
            _ when digits > 0 && text[digits..] is ['.' or ')', ' ', ..] => digits + 2,
            _ => 0,
        };
    }
}
