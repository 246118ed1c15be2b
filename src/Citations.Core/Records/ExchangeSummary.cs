using System.Text.Json.Serialization;

namespace Citations.Core.Records;

/// <summary>How an exchange ended.</summary>
public sealed record ExchangeSummary
{
    /// <summary>One of the notes. Stored exchanges are counted by it, so its words cannot change.</summary>
    internal const string NoneCited = "The request supplied sources, and the answer cited none of them.";

    /// <summary>The <see cref="CitationRecord.ExchangeId"/> of its records.</summary>
    public required string Id { get; init; }

    /// <summary>When the request arrived.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public required DateTimeOffset StartedAt { get; init; }

    /// <summary>When the response ended.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public required DateTimeOffset EndedAt { get; init; }

    /// <summary>Whether the whole answer reached the client.</summary>
    public required ExchangeOutcome Outcome { get; init; }

    /// <summary>The route that carried the exchange.</summary>
    public string? Route { get; init; }

    /// <summary>The response's wire format.</summary>
    public string? Dialect { get; init; }

    /// <summary>The model that answered.</summary>
    public string? Model { get; init; }

    /// <summary>The provider's id for the response.</summary>
    public string? ResponseId { get; init; }

    /// <summary>The W3C trace id of the exchange.</summary>
    public string? TraceId { get; init; }

    /// <summary>The HTTP status of the response.</summary>
    public int? Status { get; init; }

    /// <summary>The same labels as its records have.</summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    /// <summary>Plain sentences on what was not read or not cited. Null if there is nothing to say.</summary>
    public IReadOnlyList<string>? Notes { get; init; }

    /// <summary>The sources that the model was given, cited or not, without their text. Null if there were none, or no answer.</summary>
    public IReadOnlyList<ExchangeSource>? Sources { get; init; }

    /// <summary>The user's last question, without the sources around it. Null unless the route has <c>record.transcript</c>.</summary>
    public string? Question { get; init; }

    /// <summary>The first answer as it was delivered. Null unless the route has <c>record.transcript</c>.</summary>
    public string? Answer { get; init; }

    /// <summary>The sinks that get its sources and its transcript, or null for all. The others get only how it ended.</summary>
    internal IReadOnlyList<string>? Sinks { get; init; }
}

/// <summary>A source that a model was given. It is named as a record that cites it would name it.</summary>
public sealed record ExchangeSource
{
    /// <summary>Its id in a marker, or else its file's id or its number.</summary>
    public string? ReferenceId { get; init; }

    /// <summary>Its title.</summary>
    public string? Title { get; init; }

    /// <summary>Its URL.</summary>
    public string? Url { get; init; }

    /// <summary>Its position among the request's documents, from 0.</summary>
    public int? DocumentIndex { get; init; }
}

/// <summary>The ways an exchange can end.</summary>
[JsonConverter(typeof(SnakeCaseEnumConverter<ExchangeOutcome>))]
public enum ExchangeOutcome
{
    /// <summary>The upstream finished its answer.</summary>
    Completed,

    /// <summary>The upstream answered with an error, could not be reached, or broke off.</summary>
    UpstreamFailed,

    /// <summary>The client went away first.</summary>
    ClientLeft,
}
