using Citations.Core.Records;

namespace Citations.Testing;

public static class SampleRecords
{
    public static DateTimeOffset Noon { get; } = new(2100, 1, 2, 12, 0, 0, TimeSpan.Zero);

    public static CitationRecord Numbered(int number) => new()
    {
        Id = $"r-{number:D6}",
        CreatedAt = Noon.AddSeconds(number),
        ExchangeId = $"x-{number / 10}",
        Route = "support",
        Role = CitationRole.Cited,
        Type = "cite",
        Url = $"https://a.test/{number}",
        ClaimText = $"Claim number {number}.",
        Verdict = Verdict.Resolved,
    };

    /// <summary>Every field set, each to a different value, with text that is awkward to store.</summary>
    public static CitationRecord Full { get; } = new()
    {
        Id = "r-full",
        CreatedAt = Noon.AddMilliseconds(123),
        ExchangeId = "x-full",
        Route = "route",
        Dialect = "dialect",
        Model = "model",
        ResponseId = "response",
        TraceId = "0af7651916cd43dd8448eb211c80319c",
        Labels = new Dictionary<string, string> { ["team"] = "süpport" },
        Role = CitationRole.Cited,
        Type = "type",
        ReferenceId = "reference",
        Url = "https://a.test/?a=1&b='2'",
        Title = "'); DROP TABLE citations; --",
        Number = 1,
        CitedText = "日本😀\r\n\t\"quoted\" \\ \ue200",
        DocumentIndex = 0,
        DocumentTitle = "",
        FileId = "file",
        SearchResultIndex = 2,
        StartCharIndex = 3,
        EndCharIndex = 4,
        StartPageNumber = 5,
        EndPageNumber = 6,
        StartBlockIndex = 7,
        EndBlockIndex = 8,
        Locator = "L8-L13",
        Choice = 9,
        ClaimText = "claim",
        ClaimStart = 10,
        ClaimEnd = 11,
        Marker = "marker",
        MarkerStart = 12,
        MarkerEnd = 13,
        Verdict = Verdict.OutOfRange,
        VerdictDetail = "detail",
        SourceSite = "site",
        SourceUrl = "https://site.test/page",
        ContextNote = "note",
        Native = """{"z":1.0,"a":"\ud83d \u0000"}""",
        Support = SupportResult.Unsupported,
        SupportScore = 0.123,
        SupportBy = "judge",
        SupportDetail = "lacks",
        EvidenceText = "evidence",
        BetterReferenceId = "better",
    };

    public static string Json(CitationRecord record) => System.Text.Encoding.UTF8.GetString(RecordJson.Serialize(record));
}
