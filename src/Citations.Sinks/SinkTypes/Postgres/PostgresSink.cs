using System.Collections.Concurrent;
using Citations.Core.Records;
using Citations.Sinks.Queries;
using Citations.Sinks.Sockets;
using Npgsql;

namespace Citations.Sinks.SinkTypes.Postgres;

/// <summary>Writes a batch as one statement, with an array for each column. A row that is there already takes only a judge's answer.</summary>
internal sealed class PostgresSink(PostgresDatabase database) : IExchangeSink, IDisposable
{
    // A tsvector holds at most 1 MB.
    private const int MostSearchableCharacters = 100_000;

    private static readonly string TakeJudgement = $"""
        UPDATE SET {string.Join(", ", CitationColumns.Judged.Select(column => $"{column.Name} = excluded.{column.Name}"))}
        WHERE citations.support_by = '{SupportFinding.Lexical}' AND excluded.support_by != '{SupportFinding.Lexical}'
        """;

    private static readonly string InsertCitations = Insert("citations", $"{CitationColumns.Names}, words", onConflict: TakeJudgement);
    private static readonly string InsertExchanges = Insert("citation_exchanges", ExchangeColumns.Names, onConflict: "NOTHING");

    private readonly ConcurrentDictionary<Task, bool> _writes = [];

    public PostgresDatabase Database => database;

    /// <summary>PostgreSQL's text cannot hold a NUL.</summary>
    public static string? Storable(string? text) => text?.Replace('\0', '\ufffd');

    public Task WriteAsync(IReadOnlyList<CitationRecord> records, CancellationToken cancellationToken)
    {
        // A judged record can be in a batch at its position and at its turn, and one statement may not touch a row twice.
        var rows = records.DistinctBy(record => Storable(record.Id)).ToList();
        return TrackAsync(InsertAsync(InsertCitations, [.. Arrays(CitationColumns.All, rows), rows.Select(WordsOf).ToArray()], cancellationToken));
    }

    public Task WriteAsync(IReadOnlyList<ExchangeSummary> exchanges, CancellationToken cancellationToken) =>
        TrackAsync(InsertAsync(InsertExchanges, [.. Arrays(ExchangeColumns.All, exchanges)], cancellationToken));

    /// <summary>Completes when the writes that are under way have ended, also those that no one waits for any more.</summary>
    public Task IdleAsync() => Task.WhenAny(Task.WhenAll(_writes.Keys));

    public void Dispose() => database.Dispose();

    private static string Insert(string table, string names, string onConflict)
    {
        var columns = names.Split(", ");
        var values = columns.Select(column => column switch
        {
            "labels" or "native" or "notes" => $"{column}::json",
            "words" => "to_tsvector('simple', words)",
            _ => column.EndsWith("_at", StringComparison.Ordinal) ? $"{column}::timestamptz" : column,
        });
        var arrays = string.Join(", ", columns.Select((_, index) => $"${index + 1}"));
        return $"""
            WITH turn AS MATERIALIZED ({PostgresTurn.Take})
            INSERT INTO {table} ({names})
            SELECT {string.Join(", ", values)}
            FROM turn, unnest({arrays}) WITH ORDINALITY AS batch ({names}, n)
            ORDER BY n
            ON CONFLICT (id) DO {onConflict}
            """;
    }

    private static IEnumerable<Array> Arrays<T>(IReadOnlyList<Column<T>> columns, IReadOnlyList<T> rows) => columns.Select(column => column switch
    {
        { Text: { } text } => rows.Select(row => Storable(text(row))).ToArray(),
        { Number: { } number } => rows.Select(number).ToArray(),
        _ => (Array)rows.Select(column.Real!).ToArray(),
    });

    private static string WordsOf(CitationRecord record)
    {
        var text = SearchWords.TextOf(record);
        return SearchWords.Of(text[..Math.Min(text.Length, MostSearchableCharacters)]);
    }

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

    private async Task InsertAsync(string sql, Array[] columns, CancellationToken cancellationToken)
    {
        await using var connection = await database.OpenAsync(cancellationToken);
        var insert = new NpgsqlBatchCommand(sql);
        insert.Parameters.AddRange(Array.ConvertAll(columns, values => new NpgsqlParameter { Value = values }));

        // Taking turns makes positions visible in order, so a reader's cursor never skips a row.
        // The turn is taken inside the statement, so that it is not held while the rows are still on their way.
        await using var batch = new NpgsqlBatch(connection) { BatchCommands = { new NpgsqlBatchCommand(PostgresTurn.BoundWait), insert } };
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
