using System.Data.Common;
using System.Runtime.CompilerServices;
using Citations.Core.Records;
using Citations.Sinks.Sockets;

namespace Citations.Sinks.Queries;

/// <summary>The few fields of a record that counts are made from.</summary>
internal readonly record struct Tally(DateTimeOffset CreatedAt, CitationRole Role, Verdict? Verdict, string? Url, string? Title, string? ReferenceId);

/// <summary>Reads and erases records in a database. What differs between databases is how they connect and how they filter.</summary>
internal abstract class CitationStore
{
    private const string TallyColumns = "created_at, role, verdict, url, title, coalesce(reference_id, file_id)";
    private const int LargestChunk = 4 << 20;
    private const int FirstChunkRows = 128;

    public abstract SqlDialect Dialect { get; }

    protected virtual string RecordColumns => CitationColumns.Names;

    public static StoredRecord ReadRecord(DbDataReader row) => new(row.GetInt64(CitationColumns.All.Count), CitationColumns.Read(row));

    /// <summary>For a few records. <see cref="StreamAsync"/> is for any number.</summary>
    public async Task<List<StoredRecord>> QueryAsync(CitationQuery query, CancellationToken cancellationToken) =>
        await StreamAsync(query, cancellationToken).ToListAsync(cancellationToken);

    /// <summary>Reads in chunks of a few megabytes, and holds nothing open while the caller works on one.</summary>
    public async IAsyncEnumerable<StoredRecord> StreamAsync(CitationQuery query, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        for (var (rows, isFirst) = (FirstChunkRows, true); query.Limit > 0; isFirst = false)
        {
            var asked = query with { Limit = Math.Min(rows, query.Limit) };
            var (chunk, isFull) = await AgainAfterRepairAsync(() => ReadChunkAsync(asked, isFirst, cancellationToken));
            foreach (var stored in chunk)
            {
                yield return stored;
            }

            if (!isFull && chunk.Count < asked.Limit)
            {
                yield break;
            }

            // A database sends all the rows that were asked for, read or not.
            rows = isFull ? chunk.Count : Math.Min(2 * rows, 1000);
            query = query with { Cursor = chunk[^1].Position, Limit = query.Limit - chunk.Count };
        }
    }

    /// <summary>Folds the matching records into counts, without keeping them.</summary>
    public Task<T> TallyAsync<T>(CitationQuery query, Func<T> start, Action<T, Tally> add, CancellationToken cancellationToken) =>
        AgainAfterRepairAsync(async () =>
        {
            var counts = start();
            await CatchUpAsync(query, cancellationToken);
            await foreach (var tally in SelectAsync(query, TallyColumns, ReadTally, cancellationToken))
            {
                add(counts, tally);
            }

            return counts;
        });

    public Task<ExchangeSummary?> FindExchangeAsync(string id, CancellationToken cancellationToken) => AgainAfterRepairAsync(async () =>
    {
        string Write(SqlText sql, DbConnection _) => $"""
            SELECT {ExchangeColumns.NamesWithDetails} FROM {Dialect.Exchanges} LEFT JOIN {Dialect.Details} USING (id)
            WHERE id = {sql.Value(Dialect.Storable(id))}
            """;
        await CatchUpAsync(new(), cancellationToken);
        return await ReadAsync(QueryGates.Paging, Write, ExchangeColumns.ReadWithDetails, cancellationToken)
            .FirstOrDefaultAsync(cancellationToken);
    });

    /// <summary>
    /// Deletes the records that match the filters, and returns how many. An exchange goes with its last record, or if it matches
    /// the filters itself. One that loses a record loses its details, which may have the same words.
    /// </summary>
    public abstract Task<long> EraseAsync(CitationQuery query, CancellationToken cancellationToken);

    /// <summary>Completes when there may be new records. Take it before a query, and nothing after that query is missed.</summary>
    public abstract Task NextChange();

    /// <summary>Completes when a query sees the records which this process has made so far.</summary>
    public abstract Task CatchUpAsync(CitationQuery query, CancellationToken cancellationToken);

    /// <summary>Stores each exchange's counts, unless it is locked or has changed since it was read. Returns how many.</summary>
    public abstract Task<int> StoreCountsAsync(IReadOnlyList<CountedAnswer> answers, CancellationToken cancellationToken);

    public async Task<T> AgainAfterRepairAsync<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception error) when (Repairs(error))
        {
            await CatchUpAsync(new(), CancellationToken.None);
            return await work();
        }
    }

    /// <summary>Runs a statement when its gate lets it through.</summary>
    public async IAsyncEnumerable<T> ReadAsync<T>(
        SemaphoreSlim gate,
        Func<SqlText, DbConnection, string> write,
        Func<DbDataReader, T> read,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var sql = new SqlText();
        await gate.WaitAsync(cancellationToken);
        try
        {
            await SocketThread.Leave();
            await using var connection = await OpenAsync(cancellationToken);
            await using var command = sql.ToCommand(connection, write(sql, connection));
            await using var reader = await command.ExecuteReaderAsync(SocketThread.NeverCancel);
            while (await reader.ReadAsync(SocketThread.NeverCancel))
            {
                cancellationToken.ThrowIfCancellationRequested();

                // Rows that come over a socket come on its thread, and the caller may go on to count 100,000 of them.
                await SocketThread.Leave();
                yield return read(reader);
            }
        }
        finally
        {
            gate.Release();
            await SocketThread.Leave();
        }
    }

    protected abstract Task<DbConnection> OpenAsync(CancellationToken cancellationToken);

    /// <summary>A statement for the query's records, in its order, up to its limit.</summary>
    protected abstract string Select(CitationQuery query, SqlText sql, string columns, DbConnection connection);

    /// <summary>Returns whether the error's cause is being put right, so that one more try is worth it.</summary>
    protected virtual bool Repairs(Exception error) => false;

    protected IAsyncEnumerable<T> SelectAsync<T>(
        CitationQuery query, string columns, Func<DbDataReader, T> read, CancellationToken cancellationToken) =>
        ReadAsync(QueryGates.For(query), (sql, connection) => Select(query, sql, columns, connection), read, cancellationToken);

    private static Tally ReadTally(DbDataReader row) => new(
        row.TimeAt(0), WireName.Parse<CitationRole>(row.GetString(1)) ?? default, WireName.Parse<Verdict>(row.TextAt(2) ?? ""),
        Url: row.TextAt(3), Title: row.TextAt(4), ReferenceId: row.TextAt(5));

    private async Task<(List<StoredRecord> Chunk, bool IsFull)> ReadChunkAsync(
        CitationQuery query, bool catchesUp, CancellationToken cancellationToken)
    {
        await (catchesUp ? CatchUpAsync(query, cancellationToken) : Task.CompletedTask);
        var (chunk, bytes) = (new List<StoredRecord>(), 0L);
        await foreach (var stored in SelectAsync(query, $"{RecordColumns}, citations.position", ReadRecord, cancellationToken))
        {
            chunk.Add(stored);
            if ((bytes += stored.Record.EstimateBytes()) >= LargestChunk)
            {
                return (chunk, true);
            }
        }

        return (chunk, false);
    }
}
