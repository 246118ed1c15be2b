using System.Collections.Concurrent;
using Citations.Core.Records;
using Citations.Sinks.Queries;
using Citations.Sinks.Sockets;
using Npgsql;

namespace Citations.Sinks.SinkTypes.Postgres;

/// <summary>Writes a batch as one statement, with an array for each column. A row that is there already takes only a judge's answer.</summary>
internal sealed class PostgresSink(PostgresDatabase database) : IExchangeSink, IDisposable
{
    private static readonly string TakeJudgement = $"""
        UPDATE SET {string.Join(", ", CitationColumns.Judged.Select(column => $"{column.Name} = excluded.{column.Name}"))}
        WHERE citations.support_by = '{SupportFinding.Lexical}' AND excluded.support_by != '{SupportFinding.Lexical}'
        """;

    private static readonly string InsertCitations = Insert("citations", $"{CitationColumns.Names}, words", onConflict: TakeJudgement);
    private static readonly string InsertExchanges = Insert("citation_exchanges", ExchangeColumns.Names, onConflict: "NOTHING");
    private static readonly string InsertDetails =
        Insert("citation_exchange_details", "id, sources, question, answer", onConflict: "NOTHING");

    // It waits for no row, so it is never a part of a deadlock. One that it skips is counted the next time.
    private static readonly string StoreCounts = $"""
        WITH batch AS (
            SELECT * FROM unnest({Placeholders(CountedAnswer.Columns.Count + 2)})
            AS batch (id, words, {string.Join(", ", CountedAnswer.Columns.Select(column => column.Name))})),
        free AS (SELECT id FROM citation_exchanges WHERE id = ANY ($1) FOR UPDATE SKIP LOCKED),
        stored AS (
            UPDATE citation_exchanges AS exchange
            SET {string.Join(", ", CountedAnswer.Columns.Select(column => $"{column.Name} = batch.{column.Name}"))}
            FROM batch JOIN free USING (id)
            WHERE exchange.id = batch.id AND exchange.changes = batch.counted AND exchange.counted < batch.counted
            RETURNING exchange.id, batch.words)
        INSERT INTO citation_exchange_words SELECT id, to_tsvector('simple', words) FROM stored
        ON CONFLICT (id) DO UPDATE SET words = excluded.words
        """;

    private readonly ConcurrentDictionary<Task, bool> _writes = [];

    public PostgresDatabase Database => database;

    /// <summary>PostgreSQL's text cannot hold a NUL.</summary>
    public static string? Storable(string? text) => text?.Replace('\0', '\ufffd');

    public Task WriteAsync(IReadOnlyList<CitationRecord> records, CancellationToken cancellationToken)
    {
        // A judged record can be in a batch at its position and at its turn, and one statement may not touch a row twice.
        var rows = records.DistinctBy(record => Storable(record.Id)).ToList();
        var command = Command(InsertCitations, [.. Arrays(CitationColumns.All, rows), rows.Select(WordsOf).ToArray()]);
        return TrackAsync(InsertAsync([command], cancellationToken));
    }

    public Task WriteAsync(IReadOnlyList<ExchangeSummary> exchanges, CancellationToken cancellationToken)
    {
        var details = Command(InsertDetails, Arrays(ExchangeColumns.Details, [.. exchanges.Where(ExchangeColumns.HasDetails)]));
        return TrackAsync(InsertAsync([Command(InsertExchanges, Arrays(ExchangeColumns.All, exchanges)), details], cancellationToken));
    }

    public async Task<int> StoreCountsAsync(IReadOnlyList<CountedAnswer> answers, CancellationToken cancellationToken)
    {
        Array[] keys = [answers.Select(answer => answer.Id).ToArray(), answers.Select(answer => answer.Words).ToArray()];
        await using var connection = await database.OpenAsync(cancellationToken);
        var command = Command(StoreCounts, [.. keys, .. Arrays(CountedAnswer.Columns, answers)]);
        await using var batch = new NpgsqlBatch(connection) { BatchCommands = { command } };
        var stored = await batch.ExecuteNonQueryAsync(SocketThread.NeverCancel);
        await SocketThread.Leave();
        return stored;
    }

    /// <summary>Completes when the writes that are under way have ended, also those that no one waits for any more.</summary>
    public Task IdleAsync() => Task.WhenAny(Task.WhenAll(_writes.Keys));

    public void Dispose() => database.Dispose();

    private static string Insert(string table, string names, string onConflict)
    {
        var columns = names.Split(", ");
        var values = columns.Select(column => column switch
        {
            "labels" or "native" or "notes" or "sources" => $"{column}::json",
            "words" => "to_tsvector('simple', words)",
            _ => column.EndsWith("_at", StringComparison.Ordinal) ? $"{column}::timestamptz" : column,
        });
        return $"""
            WITH turn AS MATERIALIZED ({PostgresTurn.Take})
            INSERT INTO {table} ({names})
            SELECT {string.Join(", ", values)}
            FROM turn, unnest({Placeholders(columns.Length)}) WITH ORDINALITY AS batch ({names}, n)
            ORDER BY n
            ON CONFLICT (id) DO {onConflict}
            """;
    }

    private static string Placeholders(int count) =>
        string.Join(", ", Enumerable.Range(1, count).Select(number => $"${number}"));

    private static NpgsqlBatchCommand Command(string sql, IEnumerable<Array> columns)
    {
        var command = new NpgsqlBatchCommand(sql);
        command.Parameters.AddRange(columns.Select(values => new NpgsqlParameter { Value = values }).ToArray());
        return command;
    }

    private static IEnumerable<Array> Arrays<T>(IReadOnlyList<Column<T>> columns, IReadOnlyList<T> rows) => columns.Select(column => column switch
    {
        { Text: { } text } => rows.Select(row => Storable(text(row))).ToArray(),
        { Number: { } number } => rows.Select(number).ToArray(),
        _ => (Array)rows.Select(column.Real!).ToArray(),
    });

    private static string WordsOf(CitationRecord record) => SearchWords.Of(SearchWords.Searchable(SearchWords.TextOf(record)));

    private async Task TrackAsync(Task write)
    {
        _writes[write] = true;
        try
        {
            await write;
        }
        finally
        {
            _writes.TryRemove(write, out _);
        }
    }

    private async Task InsertAsync(NpgsqlBatchCommand[] inserts, CancellationToken cancellationToken)
    {
        await using var connection = await database.OpenAsync(cancellationToken);

        // Taking turns makes positions visible in order, so a reader's cursor never skips a row.
        // The turn is taken inside the statement, so that it is not held while the rows are still on their way.
        await using var batch = new NpgsqlBatch(connection) { BatchCommands = { new NpgsqlBatchCommand(PostgresTurn.BoundWait) } };
        Array.ForEach(inserts, batch.BatchCommands.Add);
        try
        {
            cancellationToken.ThrowIfCancellationRequested();
            await PostgresTurn.RunAsync(connection, () => batch.ExecuteNonQueryAsync(SocketThread.NeverCancel));
        }
        catch (PostgresException error) when (error.SqlState is ['2', '2' or '3', ..] or PostgresErrorCodes.ProgramLimitExceeded)
        {
            // The server's own message can quote the value.
            throw new SinkRefusedException($"PostgreSQL refused the row with error {error.SqlState}", error);
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.UndefinedTable)
        {
            database.ForgetSchema();
            throw;
        }
    }
}
