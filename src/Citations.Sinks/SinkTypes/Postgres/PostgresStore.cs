using System.Data.Common;
using Citations.Sinks.Delivery;
using Citations.Sinks.Queries;
using Citations.Sinks.Sockets;

namespace Citations.Sinks.SinkTypes.Postgres;

/// <summary>Queries and erases what every replica has written.</summary>
internal sealed class PostgresStore(PostgresSink sink, SinkDelivery delivery) : CitationStore
{
    private const int ErasedAtOnce = 2000;

    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    protected override string ExchangesTable => "citation_exchanges";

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
        await using var connection = await OpenAsync(cancellationToken);
        var erased = 0L;
        for (long count = ErasedAtOnce; count == ErasedAtOnce; erased += count)
        {
            cancellationToken.ThrowIfCancellationRequested();
            count = await EraseSomeAsync(connection, query with { OldestFirst = true, Limit = ErasedAtOnce });
        }

        erased += await EraseMissedPhrasesAsync(connection, query, cancellationToken);
        for (var count = ErasedAtOnce; count == ErasedAtOnce && MatchExchanges(query) is { } sql;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var some = $"SELECT id FROM citation_exchanges {sql.WhereClause} LIMIT {ErasedAtOnce}";
            await using var command = sql.ToCommand(connection, $"DELETE FROM citation_exchanges WHERE id IN ({some})");
            count = await command.ExecuteNonQueryAsync(SocketThread.NeverCancel);
        }

        await SocketThread.Leave();
        return erased;
    }

    protected override async Task<DbConnection> OpenAsync(CancellationToken cancellationToken) =>
        await sink.Database.OpenAsync(cancellationToken);

    protected override string HasLabel(string name, string value) => $"labels ->> {name} = {value}";

    protected override object Storable(DateTimeOffset time) => time.ToUniversalTime();

    protected override object Storable(string text) => PostgresSink.Storable(text)!;

    protected override string Select(CitationQuery query, SqlText sql, string columns, DbConnection connection)
    {
        foreach (var column in CitationQuery.FilterColumns.Where(query.Equal.ContainsKey))
        {
            var value = sql.Value(Storable(query.Equal[column]));
            sql.Where(column is "url" or "source_site" ? $"md5({column}) = md5({value}) AND {column} = {value}" : $"{column} = {value}");
        }

        foreach (var phrase in query.Search is null ? [] : SearchWords.Phrases(query.Search).DefaultIfEmpty(""))
        {
            sql.Where($"words @@ phraseto_tsquery('simple', {sql.Value(phrase)})");
        }

        AddLabels(query, sql);
        AddTimes(query, sql, "created_at");
        if (query.Cursor is { } cursor)
        {
            sql.Where($"position {(query.OldestFirst ? '>' : '<')} {sql.Value(cursor)}");
        }

        return $"SELECT {columns} FROM citations {sql.WhereClause} ORDER BY position {(query.OldestFirst ? "ASC" : "DESC")} LIMIT {sql.Value(query.Limit)}";
    }

    /// <summary>A tsvector keeps only some of a word's positions, so it can miss a phrase. Rows that have all its words are read to be sure.</summary>
    private async Task<long> EraseMissedPhrasesAsync(DbConnection connection, CitationQuery query, CancellationToken cancellationToken)
    {
        if (query.Search is not { } search || !SearchWords.Phrases(search).Exists(phrase => phrase.Contains(' ')))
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
