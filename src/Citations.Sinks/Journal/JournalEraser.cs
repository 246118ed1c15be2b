using System.Data.Common;
using System.Runtime.CompilerServices;
using Citations.Sinks.Answers;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>Erases what matches a query. The search can be long, so it is made beside the writer, which gets only positions, a few at a time.</summary>
internal sealed class JournalEraser(SqliteJournal journal, JournalStore store)
{
    private const int AtOnce = 500;

    public async Task<long> EraseAsync(CitationQuery query, CancellationToken cancellationToken)
    {
        var erased = 0L;
        await store.AgainAfterRepairAsync(async () =>
        {
            await store.CatchUpAsync(query, cancellationToken);
            if (journal.Failure is { } failure)
            {
                // The records that wait in memory would be stored afterwards.
                throw JournalException.Unavailable(failure);
            }

            // Exchanges go first, while they still have the words that they are found by.
            foreach (var exchanges in (await FindExchangesAsync(query, cancellationToken)).Chunk(AtOnce))
            {
                await StepAsync(connection => Deletion.EraseExchanges(connection, exchanges));
            }

            await foreach (var positions in FindRecordsAsync(query, cancellationToken))
            {
                erased += await StepAsync(connection => Deletion.Erase(connection, positions));
            }

            return true;
        });
        return erased;
    }

    private async Task<int> StepAsync(Func<SqliteConnection, Erasure> erase)
    {
        Erasure erasure = default;
        await journal.RunAsync(connection => connection.InTransaction(() => erasure = erase(connection)));
        await Task.WhenAll(journal.Outboxes.Values.Select(outbox => outbox.NoteErasureAsync(erasure)));
        return erasure.Records;
    }

    private async Task<List<(long Position, bool Goes)>> FindExchangesAsync(
        CitationQuery records, CancellationToken cancellationToken)
    {
        if (await store.PrepareErasureAsync(records, cancellationToken) is not { } query)
        {
            return [];
        }

        string Write(SqlText sql, DbConnection _)
        {
            store.Dialect.AddExchanges(query, sql);
            return $"SELECT position, {store.Dialect.GoesWhole(query)} FROM exchanges {sql.WhereClause}";
        }

        return await store.ReadAsync(QueryGates.Paging, Write, row => (row.GetInt64(0), row.GetBoolean(1)), cancellationToken)
            .ToListAsync(cancellationToken);
    }

    private async IAsyncEnumerable<long[]> FindRecordsAsync(
        CitationQuery query, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        for (var page = query with { OldestFirst = true, Limit = AtOnce }; page is not null;)
        {
            var positions = await store.PositionsOf(page, cancellationToken).ToArrayAsync(cancellationToken);
            page = positions.Length == AtOnce ? page with { Cursor = positions[^1] } : null;
            if (positions.Length > 0)
            {
                yield return positions;
            }
        }

        foreach (var positions in SetAsideRecords.Find(journal, query).Chunk(AtOnce))
        {
            yield return positions;
        }
    }
}
