using System.Text.RegularExpressions;

namespace Citations.Core.Text;

/// <summary>Finds lines by position. A line's range leaves out its line feed.</summary>
internal static partial class Lines
{
    [GeneratedRegex(@"\n[ \t\r]*\n")]
    public static partial Regex BlankLine { get; }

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
        foreach (var piece in BlankLine.EnumerateSplits(within.In(text)))
        {
            var paragraph = new TextRange(within.Start + piece.Start.Value, within.Start + piece.End.Value).Trim(text);
            if (!paragraph.IsEmpty)
            {
                paragraphs.Add(paragraph);
            }
        }

        return paragraphs;
    }

    /// <summary>Whether a trimmed line is only a separator, such as <c>---</c>.</summary>
    public static bool IsRule(ReadOnlySpan<char> line) =>
        line.Length >= 3 && !char.IsLetterOrDigit(line[0]) && line[0] != '.' && !line.ContainsAnyExcept(line[0], ' ');
}
