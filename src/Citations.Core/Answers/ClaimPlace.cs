namespace Citations.Core.Answers;

/// <summary>What the text around a citation says of its claim.</summary>
internal static class ClaimPlace
{
    private const int CharactersLookedAt = 64;

    /// <summary>Whether no more sources can be cited for it. A marker's claim takes more markers until words come between.</summary>
    public static bool IsOver(Citation citation)
    {
        var part = citation.Part;
        if (part.IsClosed || citation.Marker is null || part.Markers is not [.., var last])
        {
            return part.IsClosed;
        }

        var after = part.Scanned[Math.Min(last.Range.End, part.Scanned.Length)..];
        return last.Claim != citation.Claim || Claims.HasWords(after[Math.Max(after.Length - CharactersLookedAt, 0)..]);
    }

    /// <summary>The sentence before it, unless that has a citation of its own.</summary>
    public static string? LeadOf(AnswerPart part, TextRange claim)
    {
        var previous = part.Markers.ElementAtOrDefault(part.Markers.CountBelow(claim.Start + 1, static place => place.Range.End) - 1);
        var lead = Claims.Before(part.Raw.Span, claim.Start, previous);
        return lead == previous?.Claim ? null : lead?.In(part.Raw.Span).ToString();
    }

    /// <summary>Whether its marker starts a line, as in a list of references. The words before it are then not what it is cited for.</summary>
    public static bool IsOnEarlierLine(Citation citation) =>
        citation is { Claim: { } claim, Marker: { } marker }
        && claim.End <= marker.Start
        && citation.Part.Raw.Span[claim.End..marker.Start].Contains('\n');
}
