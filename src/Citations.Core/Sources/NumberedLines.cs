using System.Text.RegularExpressions;
using Citations.Core.Markers;
using Citations.Core.Text;

namespace Citations.Core.Sources;

/// <summary>The lines of a source that are labelled <c>[L1]</c> or <c>L1:</c>. A line runs to the next label.</summary>
internal sealed partial class NumberedLines
{
    private readonly ReadOnlyMemory<char> _text;
    private readonly List<(int Number, TextRange Range)> _lines = [];

    public NumberedLines(ReadOnlyMemory<char> text)
    {
        _text = text;
        foreach (var label in Label.EnumerateMatches(text.Span))
        {
            if (_lines.Count > 0)
            {
                _lines[^1] = (_lines[^1].Number, _lines[^1].Range with { End = label.Index });
            }

            var digits = new Cursor(text.Span.Slice(label.Index, label.Length).TrimStart("[L"));
            _lines.Add((digits.TakeNumber(9) ?? 0, new(label.Index + label.Length, text.Length)));
        }

        _lines = [.. _lines.OrderBy(line => line.Number)];
    }

    public bool IsEmpty => _lines.Count == 0;

    public int First => _lines[0].Number;

    public int Last => _lines[^1].Number;

    [GeneratedRegex(@"(?:\[L[0-9]{1,9}\]|^L[0-9]{1,9}:) ?", RegexOptions.Multiline)]
    private static partial Regex Label { get; }

    /// <summary>The lines' text without their labels, or null unless both ends of the range exist.</summary>
    public string? Read(Locator range)
    {
        var start = _lines.CountBelow(range.First, static line => line.Number);
        var end = _lines.CountBelow(range.Last + 1, static line => line.Number);
        if (start >= end || _lines[start].Number != range.First || _lines[end - 1].Number != range.Last)
        {
            return null;
        }

        return string.Join('\n', _lines[start..end].Select(line => line.Range.In(_text.Span).TrimEnd().ToString()));
    }
}
