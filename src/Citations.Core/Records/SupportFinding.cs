namespace Citations.Core.Records;

/// <summary>What the lexical check or a judge says of a claim and a passage.</summary>
internal sealed record SupportFinding(SupportResult Result, double Score, string By, string? Detail, string? Evidence)
{
    /// <summary>Who says it, where no judge has.</summary>
    public const string Lexical = "lexical";

    public static SupportFinding? In(CitationRecord record) => record is { Support: { } result, SupportScore: { } score, SupportBy: { } by }
        ? new(result, score, by, record.SupportDetail, record.EvidenceText)
        : null;

    public CitationRecord AddTo(CitationRecord record) =>
        record with { Support = Result, SupportScore = Score, SupportBy = By, SupportDetail = Detail, EvidenceText = Evidence };
}
