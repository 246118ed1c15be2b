using System.Data.Common;
using Citations.Core.Records;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Journal;

/// <summary>Queries the journal. It picks the index itself, because SQLite has no statistics to pick by.</summary>
internal sealed class JournalStore(SqliteJournal journal) : CitationStore
{
    private static readonly string[] FacetColumns = ["route", "model", "type", "role", "verdict"];

    /// <summary>The columns that have an index of their own, the most selective first.</summary>
    private static readonly string[] IndexedColumns = ["id", "exchange_id", "url", "source_site"];

    protected override async Task<DbConnection> OpenAsync(CitationQuery query, CancellationToken cancellationToken)
    {
        await journal.FlushAsync().WaitAsync(cancellationToken);
        if (query.Search is not null)
        {
            await journal.CatchUpSearchAsync(cancellationToken);
        }

        return journal.File.OpenReader();
    }

    protected override string Select(CitationQuery query, SqlText sql, string columns)
    {
        var indexed = IndexedColumns.Where(query.Equal.ContainsKey).ToList();
        var isNarrow = indexed is ["id" or "exchange_id", ..];
        var searchLeads = query.Search is not null && !isNarrow;

        // A "+" keeps SQLite from using a column's index.
        foreach (var column in indexed)
        {
            sql.Where($"{(column == indexed[0] && !searchLeads ? "" : "+")}{column} = {sql.Value(query.Equal[column])}");
        }

        if (FacetColumns.Where(query.Equal.ContainsKey).Select(column => $"{column} = {sql.Value(query.Equal[column])}").ToList() is { Count: > 0 } facets)
        {
            sql.Where($"{(indexed.Count > 0 || searchLeads ? "+" : "")}facet IN (SELECT facet FROM facets WHERE {string.Join(" AND ", facets)})");
        }

        if (query.Search is not null)
        {
            var phrases = SearchWords.Phrases(query.Search).DefaultIfEmpty("").Select(phrase => $"\"{phrase}\"");
            sql.Where($"citation_words.rowid = citations.position AND citation_words MATCH {sql.Value(string.Join(' ', phrases))}");
        }

        var position = searchLeads ? "citation_words.rowid" : "citations.position";
        AddRange(query, sql, position);
        var tables = query.Search is null ? "citations" : searchLeads ? "citation_words CROSS JOIN citations" : "citations CROSS JOIN citation_words";
        return $"SELECT {columns} FROM {tables} {sql.WhereClause} ORDER BY {position} {(query.OldestFirst ? "ASC" : "DESC")} LIMIT {sql.Value(query.Limit)}";
    }

    /// <summary>SQLite seeks by only one bound at each end, so the cursor and the times are folded into one.</summary>
    private static void AddRange(CitationQuery query, SqlText sql, string position)
    {
        List<string> lowest = ["0"], highest = [$"{long.MaxValue}"];
        if (query.Cursor is { } cursor)
        {
            (query.OldestFirst ? lowest : highest).Add($"{sql.Value(cursor)} {(query.OldestFirst ? '+' : '-')} 1");
        }

        if (query.Since is { } since)
        {
            var time = sql.Value(UtcTimeConverter.Format(since));
            sql.Where($"created_at >= {time}");
            lowest.Add($"(SELECT min(first) FROM minutes WHERE minute >= substr({time}, 1, 16))");
        }

        if (query.Until is { } until)
        {
            var time = sql.Value(UtcTimeConverter.Format(until));
            sql.Where($"created_at < {time}");
            highest.Add($"(SELECT max(last) FROM minutes WHERE minute < {time})");
        }

        sql.Where($"{position} BETWEEN {Fold("max", lowest)} AND {Fold("min", highest)}");
    }

    private static string Fold(string function, List<string> bounds) => bounds.Count == 1 ? bounds[0] : $"{function}({string.Join(", ", bounds)})";
}
