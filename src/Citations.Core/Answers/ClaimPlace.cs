using System.Buffers;

namespace Citations.Core.Answers;

/// <summary>What the text around a citation says of its claim.</summary>
internal static class ClaimPlace
{
    private const int CharactersLookedAt = 64;

    private static readonly SearchValues<string> Conjunctions = SearchValues.Create([" and ", " or "], StringComparison.Ordinal);

    /// <summary>Whether no more sources can be cited for it. A marker's claim takes more markers until words come between.</summary>
    public static bool IsOver(Citation citation)
    {
        var part = citation.Part;
        if (part.IsClosed || citation.Marker is null || part.Markers is not [.., var last])
        {
            return part.IsClosed;
        }

        var after = part.Scanned[Math.Min(last.Range.End, part.Scanned.Length)..];
        return last.Claim != citation.Claim || Claims.StartsAnother(after[Math.Max(after.Length - CharactersLookedAt, 0)..]);
    }

    /// <summary>The sentences between it and the citation before it, the nearest first. Only the nearest may be in another paragraph.</summary>
    public static List<string> EarlierThan(AnswerPart part, TextRange claim)
    {
        const int MostSentences = 6;
        var text = part.Raw.Span;
        var previous = part.Markers.ElementAtOrDefault(part.Markers.CountBelow(claim.Start + 1, static place => place.Range.End) - 1);
        List<string> earlier = [];
        for (var start = claim.Start;
            earlier.Count < MostSentences && Claims.Before(text, start, previous) is { } sentence;
            start = sentence.Start)
        {
            var isInAnotherParagraph = earlier.Count > 0
                && text[sentence.End..claim.Start].Contains("\n\n", StringComparison.Ordinal);
            if (sentence == previous?.Claim || isInAnotherParagraph)
            {
                break;
            }

            earlier.Add(sentence.In(text).ToString());
        }

        return earlier;
    }

    /// <summary>Whether its marker starts a line, as in a list of references. The words before it are then not what it is cited for.</summary>
    public static bool IsOnEarlierLine(Citation citation) => UpToMarker(citation).Contains('\n');

    /// <summary>Whether it shares the claim of an earlier marker across "and" or "or".</summary>
    public static bool IsAcrossConjunction(Citation citation) => UpToMarker(citation).ContainsAny(Conjunctions);

    private static ReadOnlySpan<char> UpToMarker(Citation citation) =>
        citation is { Claim: { } claim, Marker: { } marker } && claim.End <= marker.Start
            ? citation.Part.Raw.Span[claim.End..marker.Start]
            : default;
}
