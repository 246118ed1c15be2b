using System.Text.Json;
using Citations.Core.Records;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace Citations.Sinks.Journal;

/// <summary>
/// Deletes the oldest records, a little at a time so that commits get their turns. Retention takes only what every sink has had or refused.
/// The size cap takes whatever it must, and counts what was undelivered.
/// </summary>
internal sealed class JournalPruner(SqliteJournal journal, ILogger logger)
{
    private const int RowsPerStep = 1000;
    private const string OldestSetAside = "SELECT rowid FROM set_aside ORDER BY position LIMIT (SELECT 1 + count(*) / 20 FROM set_aside)";

    // While a sink is behind, a copy that will be sent again is part of its backlog.
    private const string ExpiredSetAside = """
        SELECT rowid FROM set_aside
        WHERE refused_at <= $1 AND (resend = $3 OR sink NOT IN (SELECT value FROM json_each($4)))
        LIMIT $2
        """;

    /// <summary>Returns whether it deleted anything, and so whether there may be more.</summary>
    public bool Step(SqliteConnection connection)
    {
        journal.Size = connection.Scalar("SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size");
        var outboxes = journal.Outboxes.Values;
        var expiry = UtcTimeConverter.Format(journal.Options.Time.GetUtcNow() - journal.Options.Retention);
        var lastRecord = Turns.LastPassedBy(connection, outboxes.Select(outbox => outbox.Position).Append(long.MaxValue).Min());
        var lastExchange = outboxes.Select(outbox => outbox.ExchangePosition).Append(long.MaxValue).Min();
        var busySinks = outboxes.Where(outbox => !outbox.IsIdle).Select(outbox => outbox.Sink);
        return Delete(connection, expiry, lastRecord, lastExchange)
            || DropSetAside(connection, ExpiredSetAside, expiry, RowsPerStep, Resend.WhenAsked, JsonSerializer.Serialize(busySinks))
            || (journal.Size > journal.Options.MaxSize && Shrink(connection));
    }

    /// <summary>The time of the row that is a small step from the oldest, or null if the table is empty.</summary>
    private static string? StepTime(SqliteConnection connection, string table, string column) => connection.Rows(
        $"""
        SELECT {column} FROM {table}
        ORDER BY position
        LIMIT 1 OFFSET coalesce(min({RowsPerStep}, ((SELECT max(position) FROM {table}) - (SELECT min(position) FROM {table})) / 20), 0)
        """,
        row => row.GetString(0)).FirstOrDefault();

    /// <summary>The end of the run of rows, from the oldest on, that are no later than a time and a position. 0 if there is none.</summary>
    private static long EndOfRun(SqliteConnection connection, string table, string column, string time, long position) => connection
        .Stream(
            $"""
            SELECT position, {column} <= $1 FROM {table}
            WHERE position <= $2
            ORDER BY position LIMIT {RowsPerStep}
            """,
            row => (Position: row.GetInt64(0), IsOld: row.GetBoolean(1)), time, position)
        .TakeWhile(row => row.IsOld)
        .LastOrDefault().Position;

    private bool Shrink(SqliteConnection connection)
    {
        // Deleted words keep their room until the index is merged, and records must not be dropped to pay for that.
        if (SearchIndex.Tables.Any(index => Scrubber.Merge(connection, index)))
        {
            return true;
        }

        var time = new[] { StepTime(connection, "citations", "created_at"), StepTime(connection, "exchanges", "ended_at") }.Min(StringComparer.Ordinal);

        // Refused records get a quarter of the room, so that they cannot crowd out the other sinks' backlog.
        var isCrowded = connection.Scalar("SELECT sum(octet_length(record)) FROM set_aside") > journal.Options.MaxSize / 4;
        return time is null || isCrowded ? DropSetAside(connection, OldestSetAside) : Delete(connection, time, long.MaxValue, long.MaxValue);
    }

    private bool Delete(SqliteConnection connection, string time, long lastRecord, long lastExchange)
    {
        var records = EndOfRun(connection, "citations", "created_at", time, lastRecord);
        var exchanges = EndOfRun(connection, "exchanges", "ended_at", time, lastExchange);
        if (records + exchanges == 0)
        {
            return false;
        }

        var losses = journal.Outboxes.Values.Select(outbox => (Outbox: outbox, Count: outbox.CountUndelivered(connection, records))).ToList();
        connection.InTransaction(() =>
        {
            Deletion.OfRecords(connection, "<= $1", records);
            Deletion.OfExchanges(connection, "<= $1", exchanges);
            connection.Execute("DELETE FROM minutes WHERE last <= $1", records);
        });
        journal.Pruned = Math.Max(journal.Pruned, records);
        losses.ForEach(loss => CountLoss(loss.Outbox.Sink, loss.Count));
        return true;
    }

    private bool DropSetAside(SqliteConnection connection, string rows, params object[] values)
    {
        List<string> sinks = [];
        if (connection.Scalar($"SELECT EXISTS ({rows})", values) > 0)
        {
            connection.InTransaction(() =>
            {
                sinks = connection.Rows($"DELETE FROM set_aside WHERE rowid IN ({rows}) RETURNING sink", row => row.GetString(0), values);
                Scrubber.NoteDeletion(connection);
            });
        }

        foreach (var (sink, count) in sinks.CountBy(sink => sink))
        {
            CountLoss(sink, count);
        }

        return sinks.Count > 0;
    }

    private void CountLoss(string sink, long count)
    {
        if (count > 0)
        {
            journal.Outboxes.GetValueOrDefault(sink)?.CountDropped(count);
            JournalLog.Dropped(logger, sink, count);
        }
    }
}
