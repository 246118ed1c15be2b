using System.Data.Common;
using System.Diagnostics;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Answers;

/// <summary>
/// Keeps each exchange's counts equal to its records. Whatever adds, judges or deletes a record only notes a change, and the
/// counting follows here: off the path of a commit, and the same for exchanges that an older release stored.
/// </summary>
internal static class AnswerCounter
{
    private const int AtOnce = 200;

    /// <summary>Returns whether every exchange is counted. The newest go first.</summary>
    public static async Task<bool> CountAsync(
        this CitationStore store, TimeSpan longest, CancellationToken cancellationToken)
    {
        var uncounted = $"IN (SELECT id FROM {store.Dialect.Exchanges} WHERE changes > counted ORDER BY ended_at DESC LIMIT {AtOnce})";
        for (var started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started) < longest;)
        {
            var answers = await store.AgainAfterRepairAsync(() => StoredAnswer.ReadAsync(store, _ => uncounted, cancellationToken));
            var counts = answers.ConvertAll(answer => answer.Count());
            await (counts.Count == 0 ? Task.CompletedTask : store.StoreCountsAsync(counts, cancellationToken));
            if (answers.Count < AtOnce)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>For a query, which waits a few seconds at most, and which a store that cannot be written should still answer.</summary>
    public static async Task<bool> TryCountAsync(this CitationStore store, CancellationToken cancellationToken)
    {
        await store.CatchUpAsync(new(), cancellationToken);
        try
        {
            return await store.CountAsync(TimeSpan.FromSeconds(3), cancellationToken);
        }
        catch (DbException)
        {
            return false;
        }
    }

    /// <summary>The exchanges that an erasure matches. Words and sources are found only in those that have been counted.</summary>
    public static async Task<ExchangeQuery?> PrepareErasureAsync(
        this CitationStore store, CitationQuery records, CancellationToken cancellationToken)
    {
        var query = records.ForErasingExchanges();
        await (query is { IsByDetails: true } ? store.CountAsync(TimeSpan.MaxValue, cancellationToken) : Task.CompletedTask);
        return query;
    }
}
