using Citations.Sinks.Journal.Pages;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>The writer's connection, and the statements that are prepared on it.</summary>
internal sealed class OpenJournal : IDisposable
{
    public OpenJournal(JournalFile file)
    {
        Connection = JournalFile.OpenWriter(file.Path);
        try
        {
            StrayCursors.ThrowIfAny(Connection);
            Turns.GiveUpWaiting(Connection);
            long Last(string table) => Connection.Scalar("SELECT seq FROM sqlite_sequence WHERE name = $1", table);
            Newest = (Last("citations"), Last("exchanges"));
            Pruned = Connection.Scalar("SELECT coalesce(min(position) - 1, $1) FROM citations", Newest.Record);
            Search = new(Connection);
            Batches = new(Connection);
            Gaps = new(file.Path, (int)Connection.Scalar("PRAGMA page_size"));
        }
        catch
        {
            Batches?.Dispose();
            Search?.Dispose();
            Connection.Dispose();
            throw;
        }
    }

    public SqliteConnection Connection { get; }

    public BatchWriter Batches { get; }

    public SearchIndex Search { get; }

    public PageGaps Gaps { get; }

    /// <summary>The last positions that had been given out when it was opened.</summary>
    public (long Record, long Exchange) Newest { get; }

    /// <summary>The position before the oldest record, when it was opened.</summary>
    public long Pruned { get; }

    public void Dispose()
    {
        Gaps.Dispose();
        Batches.Dispose();
        Search.Dispose();
        Connection.Dispose();
    }
}
