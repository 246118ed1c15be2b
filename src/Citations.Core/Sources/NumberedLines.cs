using System.Text.RegularExpressions;
using Citations.Core.Markers.Syntaxes;

namespace Citations.Core.Sources;

/// <summary>The lines of a source that are labelled <c>[L1]</c> or <c>L1:</c>. A line runs to the next label, and the last one to a blank line.</summary>
internal sealed partial class NumberedLines
{
    private readonly List<KeyValuePair<int, ReadOnlyMemory<char>>> _lines;

    /// <summary>Where two excerpts have the same line, the later one counts.</summary>
    public NumberedLines(IEnumerable<ReadOnlyMemory<char>> excerpts)
    {
        var lines = new Dictionary<int, ReadOnlyMemory<char>>();
        foreach (var text in excerpts)
        {
            (int Number, int Start)? open = null;
            foreach (var label in Label.EnumerateMatches(text.Span))
            {
                if (open is var (number, start))
                {
                    lines[number] = text[start..label.Index];
                }

                open = (new Cursor(text.Span.Slice(label.Index, label.Length).TrimStart("[L")).TakeNumber(9) ?? 0, label.Index + label.Length);
            }

            if (open is var (lastNumber, lastStart))
            {
                var blank = Lines.BlankLine.EnumerateMatches(text.Span[lastStart..]);
                lines[lastNumber] = blank.MoveNext() ? text.Slice(lastStart, blank.Current.Index) : text[lastStart..];
            }
        }

        _lines = [.. lines.OrderBy(line => line.Key)];
    }

    public bool IsEmpty => _lines.Count == 0;

    public int First => _lines[0].Key;

    public int Last => _lines[^1].Key;

    [GeneratedRegex(@"(?:\[L[0-9]{1,9}\]|^L[0-9]{1,9}:) ?", RegexOptions.Multiline)]
    private static partial Regex Label { get; }

    public static string WithoutLabels(ReadOnlyMemory<char> text) => Label.Replace(text.ToString(), "");

    /// <summary>The lines' text without their labels, or null unless both ends of the range exist.</summary>
    public string? Read(Locator range)
    {
        var (start, end) = PositionsOf(range);
        var hasBothEnds = start < end && _lines[start].Key == range.First && _lines[end - 1].Key == range.Last;
        return hasBothEnds ? Join(start..end) : null;
    }

    /// <summary>Lines that exist, with their neighbours.</summary>
    public string ReadAround(Locator range)
    {
        var (start, end) = PositionsOf(range);
        return Join(Passage.Neighbours(start, end - 1, _lines.Count, index => _lines[index].Value.Length));
    }

    private (int Start, int End) PositionsOf(Locator range) =>
        (_lines.CountBelow(range.First, static line => line.Key), _lines.CountBelow(range.Last + 1, static line => line.Key));

    private string Join(Range positions) => string.Join('\n', _lines[positions].Select(line => line.Value.TrimEnd()));
}
