using System.Text.RegularExpressions;

namespace Citations.Core.Markdown;

/// <summary>What a line of Markdown starts with.</summary>
internal static partial class MarkdownLine
{
    /// <summary>Two letters that are not the name of a TeX command.</summary>
    [GeneratedRegex(@"(?<![\\\p{L}])\p{L}{2}")]
    private static partial Regex PlainWord { get; }

    /// <summary>Whether the text stops at the end of a table's row, where anything more would be a cell too many.</summary>
    public static bool EndsTableRow(ReadOnlySpan<char> text) => text.TrimEnd(' ').EndsWith('|');

    public static bool EndsInBareUrl(ReadOnlySpan<char> text) =>
        LastWord(text) is var word && word[(word.LastIndexOfAny(')', '>') + 1)..].Contains("://", StringComparison.Ordinal);

    /// <summary>Whether the text stops between <c>\(</c> and <c>\)</c>, or <c>\[</c> and <c>\]</c>, or in a formula between dollar signs.</summary>
    public static bool EndsInFormula(ReadOnlySpan<char> text)
    {
        const int LongestFormula = 512;
        var tail = text[Math.Max(0, text.Length - LongestFormula)..];
        tail = tail[(tail.LastIndexOf("\n\n") + 1)..];
        return tail.LastIndexOf(@"\(") > tail.LastIndexOf(@"\)")
            || tail.LastIndexOf(@"\[") > tail.LastIndexOf(@"\]")
            || EndsInDollars(tail);
    }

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
    public static bool EndsInsideLinkTarget(ReadOnlySpan<char> text) =>
        LastWord(text) is var word && word.LastIndexOf("](") is >= 0 and var open && word[open..].Count('(') > word[open..].Count(')');

    /// <summary>Dollar signs are also prices, tickers and variables, so only symbols may follow one, up to the name that takes an index.</summary>
    private static bool EndsInDollars(ReadOnlySpan<char> paragraph)
    {
        var last = paragraph.LastIndexOf('$');
        var inside = paragraph[(last + 1)..];
        var canOpen = last >= 0 && paragraph[..last].TrimEnd('$') is [] or [.., ' ' or '\n' or '('];
        var isPrice = inside.TrimStart(' ') is [>= '0' and <= '9', ..];
        return canOpen && !isPrice && inside is [.., var name] && char.IsAsciiLetterOrDigit(name) && !PlainWord.IsMatch(inside);
    }

    private static ReadOnlySpan<char> LastWord(ReadOnlySpan<char> text)
    {
        const int LongestUrl = 2048;
        var tail = text[Math.Max(0, text.Length - LongestUrl)..];
        return tail[(tail.LastIndexOfAny(' ', '\n') + 1)..];
    }

    private static int BulletLength(ReadOnlySpan<char> text)
    {
        var digits = text[..Math.Min(text.Length, 4)].IndexOfAnyExcept(LineCursor.Digits);
        return text switch
        {
            ['-' or '*' or '+' or '•', ' ', ..] => 2,
            _ when digits > 0 && text[digits..] is ['.' or ')', ' ', ..] => digits + 2,
            _ => 0,
        };
    }
}
