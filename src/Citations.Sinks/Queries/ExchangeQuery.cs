namespace Citations.Sinks.Queries;

/// <summary>Which exchanges to read. Every filter that is set must match.</summary>
internal sealed record ExchangeQuery
{
    /// <summary>The columns that can be filtered by exact value.</summary>
    public static IReadOnlyList<string> FilterColumns { get; } = ["id", "route", "model"];

    /// <summary>Values by column name. Only the names in <see cref="FilterColumns"/> are ever read.</summary>
    public IReadOnlyDictionary<string, string> Equal { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    /// <summary>Inclusive. An exchange's time is its end.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>Exclusive.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>Words that must all be in its question, its answer or claims, or the names of its sources.</summary>
    public string? Search { get; init; }

    /// <summary>The URL, or else the title, of a source that it was given.</summary>
    public string? Source { get; init; }

    public bool? HasProblem { get; init; }

    public bool? HasSources { get; init; }

    public bool? Cites { get; init; }

    /// <summary>Whether it goes by an exchange's words or sources.</summary>
    public bool IsByDetails => (Search ?? Source) is not null;

    /// <summary>Those filters of a query for records that an exchange can match too.</summary>
    public static ExchangeQuery For(CitationQuery records) => (records.Answers ?? new()) with
    {
        Equal = records.Equal
            .Where(filter => filter.Key is "exchange_id" or "route" or "model")
            .ToDictionary(filter => filter.Key == "exchange_id" ? "id" : filter.Key, filter => filter.Value),
        Labels = records.Labels,
        Since = records.Since,
        Until = records.Until,
        Source = records.Answers?.Source ?? records.Source,
    };
}
