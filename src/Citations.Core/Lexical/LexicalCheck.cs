using Citations.Core.Sources;

namespace Citations.Core.Lexical;

/// <summary>
/// Says whether a passage bears a claim out, by their words alone. That finds the wrong source and the wrong number,
/// and is blind to a contradiction in the same words.
/// </summary>
internal static class LexicalCheck
{
    public const string MatchesEarlier = "The passage matches an earlier sentence that has no citation of its own.";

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

        var compared = others.OfType<Passage>().Select(passage => new Comparison(own.Claim, passage)).ToList();
        var joint = compared.Where(other => !other.MayBeUnrelated).Aggregate(own, (sum, other) => sum.With(other));
        if (joint.HasSubstance && own.OtherNumber is not null)
        {
            return Decide(own, excuse: "Another source that is cited for the claim has it.");
        }

        var isAllSeen = compared.Count == others.Count && compared.TrueForAll(other => Excuse(other) is null);
        return Decide(joint, isAllSeen ? null : "The claim also cites a source that could not be compared with it.");
    }

    /// <summary>Whether no other passage that is cited for the claim could change the result.</summary>
    public static bool StandsAlone(Comparison own) => own.Matches || own.MayBeUnrelated || own.Claim.Doubt is not null;

    /// <summary>The source that matches the claim best, if one does.</summary>
    public static Source? FindBetter(
        Comparison own, IEnumerable<SuppliedSource> sources, CancellationToken cancellationToken)
    {
        if ((own.Claim.Doubt ?? own.Claim.Ambiguity) is not null || own.MatchesEarlierWords)
        {
            return null;
        }

        // Where the cited source gives another number, one that has this number for something else is no better.
        var needed = own.OtherNumber is null ? default : own.Claim.Terms.All - own.Missing;
        (Source? Source, double Score) best = default;
        foreach (var supplied in sources.TakeWhile(_ => !cancellationToken.IsCancellationRequested))
        {
            var other = supplied.Read() is { } passage ? new Comparison(own.Claim, passage) : null;
            if (other?.Score > best.Score && (other.Missing & needed).IsEmpty && other.Matches)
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
        var evidence = comparison.Evidence.IsEmpty ? null : Surrogates.Cut(comparison.Evidence, LongestEvidence);
        return new(result, comparison.Score, SupportFinding.Lexical, detail, evidence);
    }

    /// <summary>Why a passage's lack of the claim's words shows nothing.</summary>
    private static string? Excuse(Comparison comparison)
    {
        var (claim, passage) = (comparison.Claim, comparison.Passage);
        return claim.Doubt ?? claim.Ambiguity ?? passage.Doubt ?? comparison switch
        {
            { IsInOneLanguage: false } => "The two may be in different languages.",
            { OtherNumber: not null } => null,
            _ when claim.Lead is { } lead && !new Comparison(lead, passage).IsDistant =>
                "The claim leans on the sentence before it, which the passage is about.",
            { MatchesEarlierWords: true } => MatchesEarlier,
            _ when Passage.Of(passage.ReadBeyond?.Invoke()) is { } beyond && new Comparison(claim, beyond).HasSubstance =>
                "The text beside the passage has it.",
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
