using Citations.Core.Records;

namespace Citations.Sinks.Queries;

/// <summary>Which records to read. Every filter that is set must match.</summary>
internal sealed record CitationQuery
{
    /// <summary>The columns that can be filtered by exact value.</summary>
    public static IReadOnlyList<string> FilterColumns { get; } =
        ["id", "exchange_id", "route", "model", "type", "role", "verdict", "support", "url", "source_site"];

    /// <summary>Values by column name. Only the names in <see cref="FilterColumns"/> are ever read.</summary>
    public IReadOnlyDictionary<string, string> Equal { get; init; } = new Dictionary<string, string>();

    /// <summary>Values by the name of a label.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    /// <summary>Inclusive.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>Exclusive.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>Words that must all be in the record's text.</summary>
    public string? Search { get; init; }

    public bool? IsWrong { get; init; }

    /// <summary>Wrong, or unsupported.</summary>
    public bool? IsProblem { get; init; }

    /// <summary>A source's URL, or the title of one that has none.</summary>
    public string? Source { get; init; }

    /// <summary>
    /// If set, only the records that answers' counts are made from: their exchange has ended and matches this, and the times are its own.
    /// </summary>
    public ExchangeQuery? Answers { get; init; }

    /// <summary>The position of the last record of the page before.</summary>
    public long? Cursor { get; init; }

    public bool OldestFirst { get; init; }

    public int Limit { get; init; } = 100;

    public bool HasFilter =>
        Equal.Count + Labels.Count > 0 || (Since ?? Until) is not null || (Search ?? Source) is not null || IsOfAKind;

    private bool IsOfAKind => (IsWrong ?? IsProblem) is not null;

    public static CitationQuery Where(string column, string value) => new() { Equal = new Dictionary<string, string> { [column] = value } };

    /// <summary>The filters, for a record that is in no table.</summary>
    public bool Matches(CitationRecord record) =>
        Equal.All(filter => CitationColumns.Named(filter.Key).Text!(record) == filter.Value)
        && Labels.All(filter => record.Labels?.GetValueOrDefault(filter.Key) == filter.Value)
        && !(record.CreatedAt < Since)
        && !(record.CreatedAt >= Until)
        && (IsWrong is null || IsWrong == record.IsWrong)
        && (IsProblem is null || IsProblem == record.IsProblem)
        && (Source is null || Source == record.SourceName)
        && (Search is null || SearchWords.AreIn(record, Search));

    /// <summary>The exchanges that an erasure matches by themselves. Null if a filter is about something that only records have.</summary>
    public ExchangeQuery? ForErasingExchanges() =>
        IsOfAKind || !Equal.Keys.All(column => column is "exchange_id" or "route" or "model" || (column == "url" && Source is null))
            ? null
            : ExchangeQuery.For(this) with { Search = Search, Source = Source ?? Equal.GetValueOrDefault("url") };
}

/// <summary>A record and its position in the store. Positions rise in the order in which records became visible.</summary>
internal readonly record struct StoredRecord(long Position, CitationRecord Record);
