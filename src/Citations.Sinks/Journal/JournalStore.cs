using System.Data;
using System.Data.Common;
using Citations.Core.Records;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>Queries and erases in the journal. It picks the index itself, because SQLite has no statistics to pick by.</summary>
internal sealed class JournalStore(SqliteJournal journal) : CitationStore
{
    private const int FewExchanges = 2000;

    private static readonly string[] TaggedColumns = ["url", "source_site"];
    private static readonly string[] IdColumns = ["id", "exchange_id"];

    public override SqlDialect Dialect { get; } = new SqliteDialect();

    protected override string RecordColumns => Passages.WholeColumns;

    public override Task NextChange() => journal.Committed.Next;

    public override Task CatchUpAsync(CitationQuery query, CancellationToken cancellationToken) =>
        journal.CatchUpAsync(inSearch: query.Search is not null || HasTags(query), cancellationToken);

    public override Task<long> EraseAsync(CitationQuery query, CancellationToken cancellationToken) =>
        new JournalEraser(journal, this).EraseAsync(query, cancellationToken);

    public override async Task<int> StoreCountsAsync(IReadOnlyList<CountedAnswer> answers, CancellationToken cancellationToken)
    {
        var stored = 0;
        void Store(SqliteConnection connection) => connection.InTransaction(() => stored = ExchangeRows.StoreCounts(connection, answers));
        await journal.RunAsync(Store).WaitAsync(cancellationToken);
        return stored;
    }

    public IAsyncEnumerable<long> PositionsOf(CitationQuery query, CancellationToken cancellationToken) =>
        SelectAsync(query, "citations.position", row => row.GetInt64(0), cancellationToken);

    protected override Task<DbConnection> OpenAsync(CancellationToken cancellationToken) => Task.FromResult<DbConnection>(journal.OpenReader());

    protected override bool Repairs(Exception error) =>
        journal.NoteError(error) || (JournalRebuild.IsNeededAfter(error) && journal.Failure is not null);

    protected override string Select(CitationQuery query, SqlText sql, string columns, DbConnection connection)
    {
        string Equal(string column) => $"{column} = {sql.Value(query.Equal[column])}";

        var phrases = (query.Search is null ? [] : SearchWords.Phrases(query.Search).DefaultIfEmpty("§"))
            .Select(phrase => $"\"{phrase}\"")
            .ToLookup(phrase => IsInAPassage((SqliteConnection)connection, phrase));
        var exchanges = query.Answers is null ? null : FindFewExchanges(query, connection);
        var hasId = exchanges is not null || IdColumns.Any(query.Equal.ContainsKey);
        var usesWords = phrases[false].Any() || HasTags(query);
        var wordsLead = usesWords && !hasId;
        foreach (var column in IdColumns.Concat(TaggedColumns).Where(query.Equal.ContainsKey))
        {
            sql.Where(Equal(column));
        }

        var filtered = Facets.Columns.Where(query.Equal.ContainsKey).ToList();
        var facets = string.Join(" AND ", filtered.Select(Equal).Concat(RecordKinds.ConditionsOf(query)));
        if (facets.Length > 0)
        {
            // A "+" keeps SQLite from using a column's index.
            sql.Where($"{(hasId || wordsLead ? "+" : "")}facet IN (SELECT facet FROM facets WHERE {facets})");
        }

        if (usesWords)
        {
            var tags = TaggedColumns.Select(column => SearchIndex.Tag(column, query.Equal.GetValueOrDefault(column))).Where(tag => tag.Length > 0);
            var terms = string.Join(" AND ", tags.Select(tag => $"\"{tag}\"").Concat(phrases[false]));

            // A record is tagged with the facet that it had when it was indexed, and a judge may have changed its support since.
            var lasting = string.Join(" AND ", filtered.Where(column => column != "support").Select(Equal));
            var facetTags = $"""
                SELECT coalesce(group_concat('{SearchIndex.FacetTag}' || facet, ' OR '), '§')
                FROM facets
                WHERE {lasting}
                """;
            var anyFacet = lasting.Length == 0 ? "" : $" || ' AND (' || ({facetTags}) || ')'";
            sql.Where($"citation_words.rowid = citations.position AND citation_words MATCH ({sql.Value(terms)}{anyFacet})");
        }

        foreach (var phrase in phrases[true])
        {
            sql.Where($"{(hasId || wordsLead ? "+" : "")}citations.position IN ({InRecordOrPassage(sql.Value(phrase))})");
        }

        var position = wordsLead ? "citation_words.rowid" : "citations.position";
        var (since, until) = Dialect.AddRecords(query, sql, exchanges);
        AddRange(query with { Since = since, Until = until }, sql, exchanges is null ? position : $"+{position}");
        var tables = !usesWords ? "citations" : wordsLead ? "citation_words CROSS JOIN citations" : "citations CROSS JOIN citation_words";
        return $"SELECT {columns} FROM {tables} {sql.WhereClause} ORDER BY {position} {(query.OldestFirst ? "ASC" : "DESC")} LIMIT {sql.Value(query.Limit)}";
    }

    private static bool HasTags(CitationQuery query) => TaggedColumns.Any(query.Equal.ContainsKey);

    private static bool IsInAPassage(SqliteConnection connection, string phrase) =>
        connection.Scalar("SELECT 1 FROM passage_words WHERE passage_words MATCH $1 LIMIT 1", phrase) > 0;

    private static string InRecordOrPassage(string phrase) => $"""
        SELECT rowid FROM citation_words({phrase})
        UNION ALL
        SELECT position FROM citations WHERE passage IN (SELECT rowid FROM passage_words({phrase}))
        """;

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

    /// <summary>The exchanges that match, if they are so few that it is cheapest to start from them.</summary>
    private List<string>? FindFewExchanges(CitationQuery query, DbConnection connection)
    {
        var sql = new SqlText();
        Dialect.AddExchanges(ExchangeQuery.For(query), sql);
        using var command = sql.ToCommand(connection, $"SELECT id FROM exchanges {sql.WhereClause} LIMIT {FewExchanges}");
        using var rows = command.ExecuteReader();
        List<string> ids = [.. rows.Cast<IDataRecord>().Select(row => row.GetString(0))];
        return ids.Count < FewExchanges ? ids : null;
    }
}
