using Citations.Sinks.Journal;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Delivery;

/// <summary>The records that go to a sink together, and the position that its cursor moves to afterwards.</summary>
internal sealed record OutboxBatch(IReadOnlyList<StoredRecord> Records, long Position);

/// <summary>One sink's view of the journal: the records after its cursor that are meant for it.</summary>
internal sealed class Outbox(SqliteJournal journal, string sink)
{
    private const long LargestBatch = 4 << 20;
    private const string IsForSink = "(sinks IS NULL OR EXISTS (SELECT 1 FROM json_each(sinks) WHERE value = $1 COLLATE NOCASE))";

    public long Position { get; private set; }

    /// <summary>A new sink starts with the oldest record that the journal still has.</summary>
    public void Open()
    {
        using var connection = journal.File.OpenReader();
        Position = connection.Scalar("SELECT position FROM cursors WHERE kind = 'citations' AND name = $1", sink);
    }

    /// <summary>Null if the sink is up to date.</summary>
    public OutboxBatch? ReadNext(int mostRecords)
    {
        var newest = journal.Newest;
        if (newest <= Position)
        {
            return null;
        }

        using var connection = journal.File.OpenReader();
        var sql = $"SELECT {CitationColumns.Names}, position FROM citations WHERE position > $2 AND position <= $3 AND {IsForSink} ORDER BY position";
        var (records, bytes) = (new List<StoredRecord>(), 0L);
        foreach (var stored in connection.Stream(sql, CitationStore.ReadRecord, sink, Position, newest))
        {
            records.Add(stored);
            if (records.Count == mostRecords || (bytes += stored.Record.EstimateBytes()) >= LargestBatch)
            {
                return new(records, stored.Position);
            }
        }

        return new(records, newest);
    }

    /// <summary>The cursor moves in memory first, so a journal that cannot be written does not make the sink get a batch again and again.</summary>
    public Task AdvanceAsync(long position)
    {
        Position = position;
        return journal.RunAsync(connection => connection.Execute("INSERT OR REPLACE INTO cursors VALUES ('citations', $1, $2)", sink, position));
    }
}
