using Citations.Core.Sources;
using Citations.Core.Wording;

namespace Citations.Core.Lexical;

/// <summary>A claim beside a passage: what the passage has of it, and what it lacks.</summary>
internal sealed class Comparison
{
    // Shares of the claim's weight, chosen on the labelled pairs for a false rate under 3%.
    private const double Unrelated = 0.135;
    private const double Distant = 0.33;
    private const double AboutTheSame = 0.3;

    private readonly Overlap _overlap;
    private bool? _differsInNegation;
    private bool? _isInOneLanguage;
    private bool? _matchesEarlierWords;

    public Comparison(Claim claim, Passage passage)
        : this(claim, passage, OverlapOf(claim.Terms, passage))
    {
    }

    private Comparison(Claim claim, Passage passage, Overlap overlap)
    {
        (Claim, Passage, _overlap) = (claim, passage, overlap);
        OtherNumber = FindOtherNumber();
        Span<double> features = stackalloc double[SupportModel.Features];
        WriteFeatures(features);
        Score = Math.Round(claim.Model.Score(features), 3);
    }

    public Claim Claim { get; }

    public Passage Passage { get; }

    public double Score { get; }

    /// <summary>The number that the passage gives where the claim has another.</summary>
    public string? OtherNumber { get; }

    public ReadOnlySpan<char> Evidence => _overlap.Evidence.In(Passage.Text.Span);

    public int EvidenceStart => _overlap.Evidence.Start;

    public TermSet Missing => Terms.All - _overlap.Anywhere;

    /// <summary>The names and numbers that the passage lacks.</summary>
    public TermSet MissingFacts => Missing & (Terms.Names | Terms.Numbers);

    public bool HasSubstance => Score >= 0.5 && MissingFacts.IsEmpty && Terms.IsWhole;

    public bool DiffersInNegation => _differsInNegation ??= Conflicts.DifferInNegation(Terms, Evidence);

    public bool Matches => HasSubstance && !DiffersInNegation;

    /// <summary>A number that is found with none of the claim's words may be there by chance.</summary>
    public bool MayBeUnrelated => IsUnrelated || (HasOnly(Terms.Numbers) && !HasSubstance);

    /// <summary>A number with its unit is more than a bare one: the other words may be a paraphrase.</summary>
    public bool IsUnrelated =>
        Terms.ShareOf(_overlap.Together) < Unrelated || (HasOnly(Terms.Numbers - Terms.Measures) && !HasSubstance);

    public bool IsDistant => Terms.ShareOf(_overlap.Together) < Distant;

    /// <summary>Whether the words count against the source. Only English words are weighed finely enough for the middle case.</summary>
    public bool Fails =>
        IsUnrelated || OtherNumber is not null || (IsDistant && !MissingFacts.IsEmpty && Terms.IsEnglish);

    /// <summary>Where a text does not show its language, only the words that the two share can.</summary>
    public bool IsInOneLanguage => _isInOneLanguage ??=
        (Terms.Language, LanguageVotes.Count(Passage.Text.Span, Claim.Model.Rarity)) is ({ } own, { } other)
            ? own == other
            : ShareOfWords(_overlap.Anywhere, Terms.All - Terms.Numbers - Terms.Names) >= 0.5;

    /// <summary>Many answers put a paragraph's citations at its end.</summary>
    public bool MatchesEarlierWords => _matchesEarlierWords ??=
        Claim.Earlier.Any(sentence => sentence.Doubt is null && new Comparison(sentence, Passage).HasSubstance);

    private ClaimTerms Terms => Claim.Terms;

    /// <summary>The same passage, with what another that is cited for the claim adds to it.</summary>
    public Comparison With(Comparison other) => new(Claim, Passage, _overlap.With(other._overlap));

    public void WriteFeatures(Span<double> features)
    {
        features[0] = 1;
        features[1] = (Terms.ShareOf(_overlap.Anywhere) + Terms.ShareOf(_overlap.Together) + Terms.ShareOf(_overlap.InEvidence)) / 3;
        features[2] = MissingFacts.IsEmpty ? 0 : 1;
        features[3] = (Missing & Terms.Numbers).IsEmpty ? 0 : 1;
        features[4] = OtherNumber is null ? 0 : 1;
    }

    private static Overlap OverlapOf(ClaimTerms terms, Passage passage)
    {
        var overlap = Overlap.Of(terms, passage.Text.Span);
        return passage.Title is { } title ? overlap.With(Overlap.Of(terms, title)) : overlap;
    }

    private bool HasOnly(TermSet terms) => (_overlap.Together - terms).IsEmpty;

    private string? FindOtherNumber() =>
        ShareOfWords(_overlap.InEvidence, Terms.All - Terms.Numbers) >= AboutTheSame
        && Conflicts.FindOtherNumber(Terms, Missing, Evidence) is { } number
            ? number.In(Evidence).ToString()
            : null;

    private double ShareOfWords(TermSet found, TermSet words) =>
        words.IsEmpty ? 0 : (double)Terms.WeightOf(found & words) / Terms.WeightOf(words);
}
