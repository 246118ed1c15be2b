using Citations.Core.Hosting;

namespace Citations.Core;

/// <summary>What the host knows about an exchange. It is copied into each record.</summary>
public sealed record ExchangeInfo
{
    /// <summary>The exchange's id. The default is a new one that sorts by time.</summary>
    public string Id { get; init; } = Guid.CreateVersion7().ToString("N");

    /// <summary>The request's path, which tells the dialect. Without it the response's shape does.</summary>
    public string? Path { get; init; }

    /// <summary>The route's name.</summary>
    public string? Route { get; init; }

    /// <summary>The W3C trace id.</summary>
    public string? TraceId { get; init; }

    /// <summary>The site that made the citation.</summary>
    public string? SourceSite { get; init; }

    /// <summary>The page that made the citation.</summary>
    public string? SourceUrl { get; init; }

    /// <summary>Why it was made.</summary>
    public string? ContextNote { get; init; }

    /// <summary>The clock for records. The default is the system's.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>The route's labels together with the request's. Without it, records have the route's.</summary>
    internal IReadOnlyDictionary<string, string>? Labels { get; init; }

    /// <summary>Set if the request fetches a response that the provider has stored.</summary>
    internal Retrieval? Retrieval { get; init; }

    /// <summary>Equal for requests with the same credential, of which it is a hash.</summary>
    internal string? Caller { get; init; }

    internal AnswerMemory? Memory { get; init; }

    internal MemoryBudget? Budget { get; init; }

    /// <summary>Takes the records that wait for a slow check. Without it, they are checked at the response's end.</summary>
    internal Action<PendingRecord>? OnPending { get; init; }

    /// <summary>Set by a host that has a judge. It takes the records that have a claim and a passage.</summary>
    internal Action<CheckedRecord>? OnQuestion { get; init; }
}
