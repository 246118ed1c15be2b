using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>
/// Clears deleted text out of the places that SQLite does not overwrite: the search indexes, which only mark a deletion
/// until they are merged, the write-ahead log, and the gaps in pages. It works in small steps between commits.
/// </summary>
internal sealed class Scrubber(SqliteJournal journal)
{
    private const int PagesPerStep = 200;

    /// <summary>A pass goes over the whole journal, and pruning never ends, so for pruning it gets one part in this many of the time.</summary>
    private const int RestPerWork = 100;

    private static readonly TimeSpan NegligibleWork = TimeSpan.FromMilliseconds(200);

    private readonly Lock _gate = new();
    private Task<bool> _latest = Task.FromResult(true);
    private long _restingSince;
    private TimeSpan _rest;

    public bool IsResting => Stopwatch.GetElapsedTime(_restingSince) < _rest;

    /// <summary>The count is in the journal, so that a restart does not forget it.</summary>
    public static void NoteDeletion(SqliteConnection connection) =>
        connection.Execute("INSERT INTO cursors VALUES ('deletions', '', 1) ON CONFLICT DO UPDATE SET position = position + 1");

    /// <summary>Returns whether there was anything to merge.</summary>
    /// <param name="connection">The writer's connection.</param>
    /// <param name="index">The search index.</param>
    /// <param name="startsWhole">Whether to start merging all of it into one piece, and not only to go on with what is due.</param>
    public static bool Merge(SqliteConnection connection, string index, bool startsWhole = false)
    {
        var before = connection.Scalar("SELECT total_changes()");
        connection.Execute($"INSERT INTO {index} ({index}, rank) VALUES ('merge', $1)", startsWhole ? -PagesPerStep : PagesPerStep);
        return connection.Scalar("SELECT total_changes()") - before > 1;
    }

    /// <summary>Returns whether what was deleted before the call is gone. A long reader, such as a backup, can keep the log from being emptied.</summary>
    public Task<bool> RunAsync()
    {
        lock (_gate)
        {
            return _latest = RunAfterAsync(_latest);
        }
    }

    private static bool TryEmptyLog(SqliteConnection connection) => connection.Scalar("PRAGMA wal_checkpoint(TRUNCATE)") == 0;

    private async Task<bool> RunAfterAsync(Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // A pass that does not finish is due again at once.
        _rest = TimeSpan.Zero;
        var deletions = await RunAsync(connection => connection.Scalar("SELECT position FROM cursors WHERE kind = 'deletions'"));
        if (deletions == 0 || !await RunAsync(TryEmptyLog))
        {
            return deletions == 0;
        }

        var started = Stopwatch.GetTimestamp();
        await MergeAllAsync();
        if (!await RunAsync(TryEmptyLog) || !await TryClearGapsAsync())
        {
            return false;
        }

        (_rest, _restingSince) = ((Stopwatch.GetElapsedTime(started) - NegligibleWork) * RestPerWork, Stopwatch.GetTimestamp());
        await RunAsync(connection => connection.Execute("DELETE FROM cursors WHERE kind = 'deletions' AND position = $1", deletions));
        return true;
    }

    private async Task MergeAllAsync()
    {
        foreach (var index in SearchIndex.Tables)
        {
            for (var hasMore = await RunAsync(connection => Merge(connection, index, startsWhole: true)); hasMore;)
            {
                hasMore = await RunAsync(connection => Merge(connection, index));
            }
        }
    }

    private async Task<bool> TryClearGapsAsync()
    {
        foreach (var pages in (await Task.Run(journal.Gaps.FindUsed)).Chunk(10 * PagesPerStep))
        {
            if (!await RunAsync(connection => TryClearGaps(connection, pages)))
            {
                return false;
            }
        }

        return true;
    }

    private bool TryClearGaps(SqliteConnection connection, long[] pages)
    {
        var isLogEmpty = TryEmptyLog(connection);
        connection.InTransaction(() =>
        {
            // Another process may have written before the lock was taken.
            isLogEmpty &= new FileInfo($"{journal.File.Path}-wal").Length == 0;
            journal.Gaps.Clear(isLogEmpty ? pages : []);
        });

        // A cached page would bring its gap back when it is next written.
        connection.Execute("PRAGMA shrink_memory");
        return isLogEmpty;
    }

    private async Task<T> RunAsync<T>(Func<SqliteConnection, T> step)
    {
        T result = default!;
        await journal.RunAsync(connection => result = step(connection));
        return result;
    }
}
