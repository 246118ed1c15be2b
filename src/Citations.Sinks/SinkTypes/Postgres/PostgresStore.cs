using System.Data.Common;
using Citations.Sinks.Answers;
using Citations.Sinks.Delivery;
using Citations.Sinks.Queries;
using Citations.Sinks.Sockets;

namespace Citations.Sinks.SinkTypes.Postgres;

/// <summary>Queries and erases what every replica has written.</summary>
internal sealed class PostgresStore(PostgresSink sink, SinkDelivery delivery) : CitationStore
{
    private const int ErasedAtOnce = 2000;
    private const int ReadAtOnce = 200;

    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    public override SqlDialect Dialect { get; } = new PostgresDialect();

    public override Task NextChange() => Task.Delay(PollInterval);

    public override async Task CatchUpAsync(CitationQuery query, CancellationToken cancellationToken)
    {
        // A client that has just read an answer from this replica expects to find its records.
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        patience.CancelAfter(delivery.Status.IsFailing ? TimeSpan.Zero : LongestCatchUp);
        await delivery.DrainAsync(patience.Token);
    }

    public override async Task<long> EraseAsync(CitationQuery query, CancellationToken cancellationToken)
    {
        // A batch that was read before the journal erased its records must not arrive after this.
        await sink.IdleAsync().WaitAsync(cancellationToken);

        // Exchanges go first, while they still have the words that they are found by.
        var exchanges = await this.PrepareErasureAsync(query, cancellationToken);
        await using var connection = await OpenAsync(cancellationToken);
        for (long count = ErasedAtOnce; count == ErasedAtOnce && exchanges is not null;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            count = await EraseExchangesAsync(connection, exchanges);
        }

        await EraseMissedPhrasesAsync(connection, exchanges, cancellationToken);
        var erased = 0L;
        for (long count = ErasedAtOnce; count == ErasedAtOnce; erased += count)
        {
            cancellationToken.ThrowIfCancellationRequested();
            count = await EraseSomeAsync(connection, query with { OldestFirst = true, Limit = ErasedAtOnce });
        }

        erased += await EraseMissedPhrasesAsync(connection, query, cancellationToken);
        await SocketThread.Leave();
        return erased;
    }

    public override Task<int> StoreCountsAsync(IReadOnlyList<CountedAnswer> answers, CancellationToken cancellationToken) =>
        sink.StoreCountsAsync(answers, cancellationToken);

    protected override async Task<DbConnection> OpenAsync(CancellationToken cancellationToken) =>
        await sink.Database.OpenAsync(cancellationToken);

    protected override string Select(CitationQuery query, SqlText sql, string columns, DbConnection connection)
    {
        foreach (var column in CitationQuery.FilterColumns.Where(query.Equal.ContainsKey))
        {
            var value = sql.Value(Dialect.Storable(query.Equal[column]));
            sql.Where(column is "url" or "source_site" ? $"md5({column}) = md5({value}) AND {column} = {value}" : $"{column} = {value}");
        }

        foreach (var phrase in query.Search is null ? [] : SearchWords.Phrases(query.Search).DefaultIfEmpty(""))
        {
            sql.Where($"words @@ phraseto_tsquery('simple', {sql.Value(phrase)})");
        }

        sql.WhereAll(RecordKinds.ConditionsOf(query));
        var (since, until) = Dialect.AddRecords(query, sql);
        Dialect.AddTimes(sql, "created_at", since, until);
        if (query.Cursor is { } cursor)
        {
            sql.Where($"position {(query.OldestFirst ? '>' : '<')} {sql.Value(cursor)}");
        }

        return $"SELECT {columns} FROM citations {sql.WhereClause} ORDER BY position {(query.OldestFirst ? "ASC" : "DESC")} LIMIT {sql.Value(query.Limit)}";
    }

    private static bool HasPhrase(string search) => SearchWords.Phrases(search).Exists(phrase => phrase.Contains(' '));

    /// <summary>A tsvector keeps only some of a word's positions, so it can miss a phrase. Rows that have all its words are read to be sure.</summary>
    private async Task<long> EraseMissedPhrasesAsync(DbConnection connection, CitationQuery query, CancellationToken cancellationToken)
    {
        if (query.Search is not { } search || !HasPhrase(search))
        {
            return 0;
        }

        var erased = 0L;
        var inAnyOrder = query with { Search = SearchWords.Of(search), OldestFirst = true, Limit = int.MaxValue };
        await foreach (var stored in StreamAsync(inAnyOrder, cancellationToken).Where(stored => SearchWords.AreIn(stored.Record, search)))
        {
            erased += await EraseSomeAsync(connection, CitationQuery.Where("id", stored.Record.Id));
        }

        return erased;
    }

    private async Task EraseMissedPhrasesAsync(DbConnection connection, ExchangeQuery? query, CancellationToken cancellationToken)
    {
        if (query?.Search is not { } search || !HasPhrase(search))
        {
            return;
        }

        var inAnyOrder = query with { Search = SearchWords.Of(search) };
        string Write(SqlText sql, DbConnection _)
        {
            Dialect.AddExchanges(inAnyOrder, sql);
            return $"SELECT id FROM citation_exchanges {sql.WhereClause}";
        }

        var candidates = await ReadAsync(QueryGates.Paging, Write, row => row.GetString(0), cancellationToken)
            .ToListAsync(cancellationToken);
        foreach (var ids in candidates.Chunk(ReadAtOnce))
        {
            var answers = await StoredAnswer.ReadAsync(this, sql => Dialect.IsAnyOf(sql, ids), cancellationToken);
            foreach (var answer in answers.Where(answer => SearchWords.AreIn(answer.Words(), search)))
            {
                var equal = new Dictionary<string, string> { ["id"] = answer.Exchange.Id };
                await EraseExchangesAsync(connection, inAnyOrder with { Equal = equal });
            }
        }
    }

    /// <summary>One that stays no longer matches, having lost its words and its sources' counts.</summary>
    private async Task<long> EraseExchangesAsync(DbConnection connection, ExchangeQuery query)
    {
        var sql = new SqlText();
        Dialect.AddExchanges(query, sql);
        var statement = $"""
            WITH chosen AS MATERIALIZED (
                SELECT id, {Dialect.GoesWhole(query)} AS goes FROM citation_exchanges {sql.WhereClause} LIMIT {ErasedAtOnce}),
            staying AS (SELECT id FROM chosen WHERE NOT goes),
            whole AS (DELETE FROM citation_exchanges WHERE id IN (SELECT id FROM chosen WHERE goes)),
            counts AS (UPDATE citation_exchanges SET changes = changes + 1, source_counts = NULL WHERE id IN (TABLE staying)),
            details AS (DELETE FROM citation_exchange_details WHERE id IN (TABLE staying)),
            words AS (DELETE FROM citation_exchange_words WHERE id IN (TABLE staying))
            SELECT count(*) FROM chosen
            """;
        await using var command = sql.ToCommand(connection, statement);
        return (long)(await command.ExecuteScalarAsync(SocketThread.NeverCancel))!;
    }

    private async Task<long> EraseSomeAsync(DbConnection connection, CitationQuery query)
    {
        // All parts of a statement see the rows as they were before it.
        var sql = new SqlText();
        var statement = $"""
            WITH chosen AS MATERIALIZED ({Select(query, sql, "id, exchange_id", connection)}),
            records AS (DELETE FROM citations WHERE id IN (SELECT id FROM chosen)),
            exchanges AS (
                DELETE FROM citation_exchanges AS exchange
                WHERE id IN (SELECT exchange_id FROM chosen)
                  AND NOT EXISTS (SELECT FROM citations WHERE exchange_id = exchange.id AND id NOT IN (SELECT id FROM chosen)))
            SELECT count(*) FROM chosen
            """;
        await using var command = sql.ToCommand(connection, statement);
        return (long)(await command.ExecuteScalarAsync(SocketThread.NeverCancel))!;
    }
}
