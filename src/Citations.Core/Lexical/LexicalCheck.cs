using Citations.Core.Sources;

namespace Citations.Core.Lexical;

/// <summary>
/// Says whether a passage bears a claim out, by their words alone. That finds the wrong source and the wrong number,
/// and is blind to a contradiction in the same words.
/// </summary>
internal static class LexicalCheck
{
    private const int LongestEvidence = 1000;

    public static SupportFinding Of(Claim claim, Passage passage) => Of(new Comparison(claim, passage), []);

    /// <param name="own">The claim beside the passage that is judged.</param>
    /// <param name="others">The other passages that are cited for it. Null stands for one that the gateway cannot see.</param>
    public static SupportFinding Of(Comparison own, IReadOnlyList<Passage?> others)
    {
        if (others.Count == 0 || StandsAlone(own))
        {
            return Decide(own, excuse: null);
        }

        var joint = others.OfType<Passage>().Aggregate(own, (sum, passage) => sum.With(new(own.Claim, passage)));
        if (joint.HasSubstance && own.OtherNumber is not null)
        {
            return Decide(own, excuse: "Another source that is cited for the claim has it.");
        }

        var isAllSeen = others.All(passage => passage is not null && Excuse(new(own.Claim, passage)) is null);
        return Decide(joint, isAllSeen ? null : "The claim also cites a source that could not be compared with it.");
    }

    /// <summary>Whether no other passage that is cited for the claim could change the result.</summary>
    public static bool StandsAlone(Comparison own) => own.Matches || own.IsUnrelated || own.Claim.Doubt is not null;

    /// <summary>The source that matches the claim best, if one does.</summary>
    public static Source? FindBetter(Claim claim, IEnumerable<SuppliedSource> sources, CancellationToken cancellationToken)
    {
        (Source? Source, double Score) best = default;
        foreach (var supplied in sources.TakeWhile(_ => !cancellationToken.IsCancellationRequested))
        {
            if (supplied.Read() is { } passage && new Comparison(claim, passage) is var other && other.Score > best.Score && other.Matches)
            {
                best = (supplied.Source, other.Score);
            }
        }

        return best.Source;
    }

    private static SupportFinding Decide(Comparison comparison, string? excuse)
    {
        var (result, detail) = comparison switch
        {
            { HasSubstance: true, DiffersInNegation: true } => (SupportResult.Unsure, "One of the two denies what the other says."),
            { HasSubstance: true } when FindMissingSubject(comparison) is { } lack => (SupportResult.Unsure, lack),
            { HasSubstance: true } => (SupportResult.Matches, null),
            { Fails: false } => (SupportResult.Unsure, Shortfall.Of(comparison)),
            _ when (Excuse(comparison) ?? excuse) is { } why => (SupportResult.Unsure, $"{Shortfall.Of(comparison)} {why}".Trim()),
            _ => (SupportResult.Unsupported, Shortfall.Of(comparison)),
        };
        var evidence = comparison.Evidence[..Math.Min(comparison.Evidence.Length, LongestEvidence)];
        return new(result, comparison.Score, SupportFinding.Lexical, detail, evidence.IsEmpty ? null : Surrogates.Mend(evidence.ToString()));
    }

    /// <summary>Why a passage's lack of the claim's words shows nothing.</summary>
    private static string? Excuse(Comparison comparison)
    {
        var (claim, passage) = (comparison.Claim, comparison.Passage);
        return claim.Doubt ?? passage.Doubt ?? comparison switch
        {
            _ when passage.Text.Span.TrimEnd() is [.., '…'] or [.., '.', '.', '.'] => Passage.CutShort,
            { IsInOneLanguage: false } => "The two may be in different languages.",
            { OtherNumber: null } when claim.Lead is { } lead && !new Comparison(lead, passage).IsDistant =>
                "The claim leans on the sentence before it, which the passage is about.",
            _ when !passage.Beyond.IsEmpty && new Comparison(claim, new(passage.Beyond)).HasSubstance => "The text beside the passage has it.",
            _ => null,
        };
    }

    /// <summary>"It opens at nine" is true of many things, so the passage has to name the one that was meant.</summary>
    private static string? FindMissingSubject(Comparison comparison) =>
        comparison.Claim is { StartsWithPronoun: true, Lead: { Terms.Names.IsEmpty: false } lead }
        && new Comparison(lead, comparison.Passage) is var subject
        && (lead.Terms.Names - subject.Missing).IsEmpty
            ? Shortfall.Of(lead.Terms, lead.Terms.Names)
            : null;
}
