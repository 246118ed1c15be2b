using System.Text.Json.Serialization;

namespace Citations.Core.Records;

/// <summary>One source at one place in an answer. Fields that do not apply are null, and left out of the JSON.</summary>
public sealed record CitationRecord
{
    /// <summary>The version of the record format.</summary>
    public int Schema { get; } = 1;

    /// <summary>Unique, and the same each time the record is delivered.</summary>
    public required string Id { get; init; }

    /// <summary>When the record was made.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>The request and its response, as in the <c>Citations-Exchange-Id</c> response header.</summary>
    public string? ExchangeId { get; init; }

    /// <summary>The route that carried the exchange.</summary>
    public string? Route { get; init; }

    /// <summary>The response's wire format, such as <c>anthropic</c>.</summary>
    public string? Dialect { get; init; }

    /// <summary>The model that answered.</summary>
    public string? Model { get; init; }

    /// <summary>The provider's id for the response.</summary>
    public string? ResponseId { get; init; }

    /// <summary>The W3C trace id of the exchange.</summary>
    public string? TraceId { get; init; }

    /// <summary>The route's <c>record.labels</c>, and the request's own.</summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    /// <summary>Whether the source is tied to a place in the answer.</summary>
    public required CitationRole Role { get; init; }

    /// <summary>The provider's citation type, or else the marker syntax.</summary>
    public required string Type { get; init; }

    /// <summary>The source's id in a marker.</summary>
    public string? ReferenceId { get; init; }

    /// <summary>The source's URL.</summary>
    public string? Url { get; init; }

    /// <summary>The source's title.</summary>
    public string? Title { get; init; }

    /// <summary>The number that readers see for the source.</summary>
    public int? Number { get; init; }

    /// <summary>The quoted source text, never shortened.</summary>
    public string? CitedText { get; init; }

    /// <summary>The document's position among the request's documents, from 0.</summary>
    public int? DocumentIndex { get; init; }

    /// <summary>The document's title.</summary>
    public string? DocumentTitle { get; init; }

    /// <summary>The provider's id for the cited file.</summary>
    public string? FileId { get; init; }

    /// <summary>The search result's position among the request's search results, from 0.</summary>
    public int? SearchResultIndex { get; init; }

    /// <summary>The first cited character of the source, from 0.</summary>
    public int? StartCharIndex { get; init; }

    /// <summary>The character after the last cited one.</summary>
    public int? EndCharIndex { get; init; }

    /// <summary>The first cited page, from 1.</summary>
    public int? StartPageNumber { get; init; }

    /// <summary>The page after the last cited one.</summary>
    public int? EndPageNumber { get; init; }

    /// <summary>The first cited content block, from 0.</summary>
    public int? StartBlockIndex { get; init; }

    /// <summary>The block after the last cited one.</summary>
    public int? EndBlockIndex { get; init; }

    /// <summary>The cited lines as the marker wrote them, such as <c>L8-L13</c>.</summary>
    public string? Locator { get; init; }

    /// <summary>Which of the response's answers this is, from 0.</summary>
    public int? Choice { get; init; }

    /// <summary>The words of the answer that the source is cited for.</summary>
    public string? ClaimText { get; init; }

    /// <summary>Where the claim starts, in code points into the answer as delivered.</summary>
    public int? ClaimStart { get; init; }

    /// <summary>Where the claim ends, exclusive.</summary>
    public int? ClaimEnd { get; init; }

    /// <summary>The marker as the model wrote it.</summary>
    public string? Marker { get; init; }

    /// <summary>Where the marker starts, in code points into the answer as the upstream sent it.</summary>
    public int? MarkerStart { get; init; }

    /// <summary>Where the marker ends, exclusive.</summary>
    public int? MarkerEnd { get; init; }

    /// <summary>Whether the pointer is true. It does not say that the source supports the claim.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>The reason for the verdict. For a mismatch, what the source says there, unless the route records no content.</summary>
    public string? VerdictDetail { get; init; }

    /// <summary>From the <c>Citations-Source-Site</c> request header.</summary>
    public string? SourceSite { get; init; }

    /// <summary>From the <c>Citations-Source-Url</c> request header.</summary>
    public string? SourceUrl { get; init; }

    /// <summary>From the <c>Citations-Context-Note</c> request header.</summary>
    public string? ContextNote { get; init; }

    /// <summary>The provider's citation object, whole, as one line of JSON.</summary>
    [JsonConverter(typeof(RawJsonConverter))]
    public string? Native { get; init; }

    /// <summary>Whether the passage bears the claim out. Null if there is no claim or no passage.</summary>
    public SupportResult? Support { get; init; }

    /// <summary>From 0 to 1. Higher is better supported, and 0.5 parts the two best.</summary>
    public double? SupportScore { get; init; }

    /// <summary><c>lexical</c>, or the judge's model.</summary>
    public string? SupportBy { get; init; }

    /// <summary>The reason for <see cref="Support"/>, for a person.</summary>
    public string? SupportDetail { get; init; }

    /// <summary>The sentence or two of the passage that come closest to the claim.</summary>
    public string? EvidenceText { get; init; }

    /// <summary>Another supplied source that matches the claim, when this one does not.</summary>
    public string? BetterReferenceId { get; init; }
}
