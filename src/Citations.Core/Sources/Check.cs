namespace Citations.Core.Sources;

/// <summary>A verdict and its reason. The reason is recorded under every content setting, so it never quotes the exchange.</summary>
internal sealed record Check(Verdict Verdict, string? Detail = null)
{
    public static Check Verified { get; } = new(Verdict.Verified);

    public static Check Resolved { get; } = new(Verdict.Resolved);

    public static Check NoLineNumbers { get; } = Unchecked("the source has no line numbers");

    public static Check AmbiguousId { get; } = Unchecked("the request gives this id to more than one source");

    public static Check SpreadDocuments { get; } = Unchecked("how documents are counted over several messages is not documented");

    public static Check UnknownId { get; } = new(Verdict.UnknownSource, "no source in the request has this id");

    public bool IsWrong => Verdicts.IsWrong(Verdict);

    /// <summary>A fuller reason that does quote the exchange, for routes that record content.</summary>
    public string? Evidence { get; init; }

    /// <summary>Work that is too slow for the streaming path, and whose result replaces this one if it comes in time. It does not throw.</summary>
    public Func<CancellationToken, Check>? Slow { get; init; }

    /// <summary>What the pointer leads to, if the exchange has its words.</summary>
    public Passage? Passage { get; init; }

    public string? DetailFor(RecordContent content) => content == RecordContent.Full ? Evidence ?? Detail : Detail;

    public static Check Unchecked(string why) => new(Verdict.Unchecked, why);

    /// <summary>For a quote that is not what the source says.</summary>
    public static Check Mismatch(ReadOnlySpan<char> source)
    {
        const int LongestEvidence = 2000;
        var words = source.Length > LongestEvidence ? $"{source[..LongestEvidence]}…" : source;
        return new(Verdict.Mismatch, "the source says something else there") { Evidence = $"the source says: {words}" };
    }

    /// <summary>The same check, for a case in which the gateway may be looking at the wrong source: it can confirm, but not accuse.</summary>
    public Check Excused(Check doubt) => IsWrong ? doubt : this with
    {
        Slow = Slow is { } slow ? cancellationToken => slow(cancellationToken).Excused(doubt) : null,
        Passage = Passage is null ? null : Passage with { Doubt = Passage.MayBeAnother },
    };
}

/// <summary>What looking a citation up has found.</summary>
/// <param name="Source">The source, or only what the citation says of it.</param>
/// <param name="Quote">The part of it that is cited.</param>
/// <param name="Check">The verdict, or null if it depends on the rest of the response.</param>
/// <param name="IsKnown">Whether the exchange describes the source.</param>
internal sealed record Lookup(Source Source, Quote Quote, Check? Check, bool IsKnown);
