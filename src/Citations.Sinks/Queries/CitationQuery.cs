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

    /// <summary>The position of the last record of the page before.</summary>
    public long? Cursor { get; init; }

    public bool OldestFirst { get; init; }

    public int Limit { get; init; } = 100;

    public bool HasFilter => Equal.Count + Labels.Count > 0 || Since is not null || Until is not null || Search is not null;

    public static CitationQuery Where(string column, string value) => new() { Equal = new Dictionary<string, string> { [column] = value } };

    /// <summary>The filters, for a record that is in no table.</summary>
    public bool Matches(CitationRecord record) =>
        Equal.All(filter => CitationColumns.Named(filter.Key).Text!(record) == filter.Value)
        && Labels.All(filter => record.Labels?.GetValueOrDefault(filter.Key) == filter.Value)
        && !(record.CreatedAt < Since)
        && !(record.CreatedAt >= Until)
        && (Search is null || SearchWords.AreIn(record, Search));
}

/// <summary>A record and its position in the store. Positions rise in the order in which records became visible.</summary>
internal readonly record struct StoredRecord(long Position, CitationRecord Record);
