using Citations.Core.Records;

namespace Citations.Sinks.Journal;

/// <summary>A record on its way into the journal, with its long texts taken out so that records can share them.</summary>
/// <param name="Record">The rest of it.</param>
/// <param name="Sinks">The sinks that it is for, or null for all.</param>
/// <param name="Passage">Its <c>cited_text</c>.</param>
/// <param name="NativePassage">The longest string in its <c>native</c>, as it is spelled there.</param>
internal readonly record struct QueuedRecord(CitationRecord Record, IReadOnlyList<string>? Sinks, string? Passage, string? NativePassage)
{
    /// <summary>Stands for the passage in <c>native</c>. JSON cannot have it unescaped.</summary>
    private const string Gap = "\u0001";
    private const int ShortestInNative = 2000;

    /// <summary>Whether it waits for a judge.</summary>
    public bool IsProvisional { get; init; }

    public static QueuedRecord Of(CitationRecord record, IReadOnlyList<string>? sinks)
    {
        var passage = record.CitedText?.Length >= Passages.Shortest ? record.CitedText : null;
        var inNative = record.Native is { Length: >= ShortestInNative } native ? LongestString(native) : null;
        var rest = (passage ?? inNative) is null ? record : record with
        {
            CitedText = passage is null ? record.CitedText : null,
            Native = inNative is null ? record.Native : record.Native!.Replace(inNative, Gap, StringComparison.Ordinal),
        };
        return new(rest, sinks, passage, inNative);
    }

    private static string? LongestString(string json)
    {
        var (longest, start) = (ReadOnlyMemory<char>.Empty, -1);
        for (var at = 0; at < json.Length && json.AsSpan(at).IndexOfAny('"', '\\') is >= 0 and var skipped; at++)
        {
            at += skipped;
            if (json[at] == '\\')
            {
                at++;
            }
            else if (start < 0)
            {
                start = at + 1;
            }
            else
            {
                (longest, start) = (at - start > longest.Length ? json.AsMemory(start..at) : longest, -1);
            }
        }

        return longest.Length >= ShortestInNative && !json.Contains(Gap, StringComparison.Ordinal) ? longest.ToString() : null;
    }
}
