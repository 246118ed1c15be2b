using System.Text;
using Citations.Core.Records;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>When a set-aside record is sent again. The numbers are stored.</summary>
internal enum Resend
{
    WhenAsked = 0,
    Now = 1,

    /// <summary>The sink may have been refusing everything, so it is tried until the sink has shown that it works.</summary>
    UntilCertain = 2,
}

/// <summary>The records that one sink refused.</summary>
internal sealed class SetAsideRecords(SqliteJournal journal, string sink)
{
    /// <summary>The positions of the copies that match, for any sink. Their originals may have been pruned.</summary>
    public static List<long> Find(SqliteJournal journal, CitationQuery query) => journal.Read(connection => connection
        .Stream("SELECT position, record FROM set_aside", Read)
        .Where(stored => query.Matches(stored.Record))
        .Select(stored => stored.Position)
        .Distinct()
        .ToList());

    /// <summary>Reads a row that starts with its position and its record.</summary>
    public static StoredRecord Read(SqliteDataReader row) =>
        new(row.GetInt64(0), RecordJson.Deserialize(Encoding.UTF8.GetBytes(row.GetString(1))));

    public long Count() => journal.Read(connection => connection.Scalar("SELECT count(*) FROM set_aside WHERE sink = $1", sink));

    /// <summary>A record that has been erased since it was read leaves no copy.</summary>
    public Task AddAsync(StoredRecord stored, string reason) => journal.RunAsync(connection => connection.Execute(
        "INSERT OR REPLACE INTO set_aside SELECT $1, position, $3, $4, $5, $6 FROM citations WHERE id = $2",
        sink,
        stored.Record.Id,
        Encoding.UTF8.GetString(RecordJson.Serialize(stored.Record)),
        reason,
        UtcTimeConverter.Format(journal.Options.Time.GetUtcNow()),
        Resend.UntilCertain));

    public List<StoredRecord> ReadDue(int most, bool includesUncertain)
    {
        const string Due = """
            SELECT position, record FROM set_aside
            WHERE sink = $1 AND resend IN ($3, $4)
            ORDER BY position LIMIT $2
            """;
        var bytes = 0L;
        var alsoDue = includesUncertain ? Resend.UntilCertain : Resend.Now;
        return journal.Read(connection => connection.Stream(Due, Read, sink, most, Resend.Now, alsoDue)
            .TakeWhile((stored, index) => (bytes += stored.Record.EstimateBytes()) < Outbox.LargestBatch || index == 0)
            .ToList());
    }

    /// <summary>Forgets the records that the sink has taken after all, and says when the others are next sent.</summary>
    public Task SettleAsync(IEnumerable<StoredRecord> taken, IEnumerable<StoredRecord> others, Resend next) =>
        journal.RunAsync(connection => connection.InTransaction(() =>
        {
            const string IsListed = "sink = $1 AND position IN (SELECT value FROM json_each($2))";
            connection.Execute($"UPDATE set_aside SET resend = $3 WHERE {IsListed} AND resend != $3", sink, PositionsOf(others), next);
            if (connection.Execute($"DELETE FROM set_aside WHERE {IsListed}", sink, PositionsOf(taken)) > 0)
            {
                // The original may be gone already, and then no later deletion would scrub this copy.
                Scrubber.NoteDeletion(connection);
            }
        }));

    private static string PositionsOf(IEnumerable<StoredRecord> records) => SqliteCommands.ListOf(records.Select(stored => stored.Position));
}
