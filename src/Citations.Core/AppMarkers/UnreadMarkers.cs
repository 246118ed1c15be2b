using System.Text.RegularExpressions;
using Citations.Core.Markdown;
using Citations.Core.Markers;

namespace Citations.Core.AppMarkers;

/// <summary>Text that looks like a citation, and was not taken for one.</summary>
/// <param name="Range">Where it is in its part.</param>
/// <param name="Reason">Why it was left.</param>
/// <param name="IsDoubtful">False where it is plainly something else, such as code.</param>
internal sealed record UnreadMarker(TextRange Range, string Reason, bool IsDoubtful);

/// <summary>Goes over a finished part for what the scanner passed by, so that no citation is missed in silence.</summary>
internal static partial class UnreadMarkers
{
    private const int MostFound = 1000;

    [GeneratedRegex("""
        [\[【][\^\ ]?\d{1,3}(?:\ ?(?:[,;–&-]|(?:,\ )?and)\ ?\d{1,3}){0,20}\ ?[\]】]
        | [\[【(]\^?(?i:source|src|doc|document|ref|cite|citation|chunk|passage|id|web|news|page)s?
          (?:[\ _\#-]?[0-9]|[:：])[^\[\]【】()\n]{0,80}[\]】)]
        | \[[^\[\]\n]{1,80}\.(?i:pdf|txt|md|docx?|html?|pptx?|xlsx?)\b[^\[\]\n]{0,24}\]
        | \^\d{1,3}(?:,\ ?\d{1,3}){0,20}\^(?![\w{(])
        | <(?i:cite|citation|ref)\b[^<>\n]{0,200}>
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex Candidate { get; }

    /// <param name="text">The part's text.</param>
    /// <param name="scanner">The scanner that has read all of it.</param>
    /// <param name="isTaken">Whether a range is in a marker that was read.</param>
    /// <param name="otherwise">The reason for any that no syntax gave one for.</param>
    public static List<UnreadMarker> In(ReadOnlySpan<char> text, MarkerScanner scanner, Func<TextRange, bool> isTaken, string otherwise)
    {
        var found = scanner.Doubts
            .Where(doubt => !isTaken(doubt.Range))
            .Select(doubt => new UnreadMarker(doubt.Range, doubt.Reason, IsDoubtful: true))
            .ToList();
        var doubted = found.Select(marker => marker.Range.End).ToHashSet();
        foreach (var match in Candidate.EnumerateMatches(text))
        {
            var range = new TextRange(match.Index, match.Index + match.Length);
            if (found.Count < MostFound && !doubted.Contains(range.End) && !isTaken(range))
            {
                var plain = WhatElse(text, range, scanner);
                found.Add(new(range, plain ?? otherwise, IsDoubtful: plain is null));
            }
        }

        found.Sort((one, other) => one.Range.Start.CompareTo(other.Range.Start));
        return found;
    }

    private static bool IsJsonData(ReadOnlySpan<char> text, TextRange range, JsonContext json) =>
        text[..range.Start].TrimEnd() is [.., '[' or ','] && json.Covers(text, range.Start);

    private static string? WhatElse(ReadOnlySpan<char> text, TextRange range, MarkerScanner scanner)
    {
        const int LongestPrefix = 64;
        var before = text[..range.Start];
        var after = text[range.End..];
        var line = before[Math.Max(0, before.Length - LongestPrefix)..];
        line = line[(line.LastIndexOf('\n') + 1)..];
        return scanner.Markdown.IsCode(text, range.Start) || MarkdownLine.EndsInFormula(before) ? "it is in code or a formula"
            : IsJsonData(text, range, scanner.Json) ? "it is a value in JSON"
            : after.TrimStart(']').StartsWith('(') ? "it is a link"
            : after is [' ', >= 'a' and <= 'z', ..] && MarkdownLine.PrefixLength(line) == line.Length ? null
            : Surroundings.IsLabel(MarkdownLine.PrefixLength(line) == line.Length, after) ? "it labels a line of a list"
            : Surroundings.IsInLabelledLine(before) ? "it is in a line of a list of references"
            : Surroundings.IsSubscript(before, after, prompt: null) || Surroundings.IsData(before) ? "it reads as a subscript or as data"
            : null;
    }
}
