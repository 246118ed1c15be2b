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

    private static readonly TimeSpan LongestStall = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PauseForAnother = TimeSpan.FromMilliseconds(10);

    /// <summary>Returns whether every exchange that was there at the start is counted. The newest go first.</summary>
    public static async Task<bool> CountAsync(
        this CitationStore store, TimeSpan longest, CancellationToken cancellationToken)
    {
        var uncounted = $"""
            IN (SELECT id FROM {store.Dialect.Exchanges} WHERE changes > counted ORDER BY ended_at DESC LIMIT {AtOnce})
            """;
        var started = Stopwatch.GetTimestamp();
        var advanced = started;
        HashSet<string> before = [];
        while (Stopwatch.GetElapsedTime(started) < longest && Stopwatch.GetElapsedTime(advanced) < LongestStall)
        {
            var answers = await store.AgainAfterRepairAsync(() => StoredAnswer.ReadAsync(store, _ => uncounted, cancellationToken));
            var counts = answers.ConvertAll(answer => answer.Count());
            var stored = counts.Count == 0 ? 0 : await store.StoreCountsAsync(counts, cancellationToken);
            if (counts.Count == AtOnce)
            {
                // Whoever has counted them, other exchanges than last time mean that the backlog is shrinking.
                advanced = answers.Exists(answer => !before.Contains(answer.Exchange.Id)) ? Stopwatch.GetTimestamp() : advanced;
                before = [.. answers.Select(answer => answer.Exchange.Id)];
            }
            else if (stored == counts.Count)
            {
                return true;
            }

            // The others have changed again, or another counter has them and may not have committed yet.
            await Task.Delay(stored < counts.Count ? PauseForAnother : TimeSpan.Zero, cancellationToken);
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
        var isSearchable = query is not { IsByDetails: true } || await store.CountAsync(TimeSpan.MaxValue, cancellationToken);
        return isSearchable ? query : throw new StoreException("Some exchanges cannot be searched, as their rows stay locked.");
    }
}
