using System.Text.Json;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>How many records one step has erased, the last positions among what it erased, and whether any had been set aside.</summary>
internal readonly record struct Erasure(int Records, long LastRecord, long LastExchange, bool HadCopies);

/// <summary>Deletes records and exchanges with all that the journal derives from them. Each call belongs in a transaction.</summary>
internal static class Deletion
{
    private const string Listed = "IN (SELECT value FROM json_each($1))";

    /// <summary>Returns the positions of the exchanges that have lost a record.</summary>
    /// <param name="connection">The writer's connection.</param>
    /// <param name="positions">What follows "position" in a condition, with <c>$1</c> for the value.</param>
    /// <param name="value">The value.</param>
    /// <param name="alsoOf">More exchanges that have lost one.</param>
    public static List<long> OfRecords(
        SqliteConnection connection, string positions, object value, IEnumerable<string?>? alsoOf = null)
    {
        var deleted = connection.Rows(
            $"DELETE FROM citations WHERE position {positions} RETURNING exchange_id, ifnull(passage, 0), ifnull(native_passage, 0)",
            row => (Exchange: row.TextAt(0), Passages: new[] { row.GetInt64(1), row.GetInt64(2) }),
            value);
        connection.Execute($"DELETE FROM citation_words WHERE rowid {positions}", value);
        Passages.DeleteUnused(connection, deleted.SelectMany(record => record.Passages).Distinct());

        var ids = JsonSerializer.Serialize(deleted.Select(record => record.Exchange).Concat(alsoOf ?? []).Distinct());
        var exchanges = connection.Rows($"SELECT position FROM exchanges WHERE id {Listed}", row => row.GetInt64(0), ids);
        OfDetails(connection, Listed, SqliteCommands.ListOf(exchanges));
        return exchanges;
    }

    public static void OfExchanges(SqliteConnection connection, string positions, object value)
    {
        OfDetails(connection, positions, value);
        connection.Execute($"DELETE FROM exchanges WHERE position {positions}", value);
    }

    /// <summary>For an operator's request. Set-aside copies go too, and so does an exchange that loses its last record.</summary>
    public static Erasure Erase(SqliteConnection connection, IEnumerable<long> positions)
    {
        var list = SqliteCommands.ListOf(positions);
        var copied = connection.Rows(
            $"DELETE FROM set_aside WHERE position {Listed} RETURNING position, record ->> 'exchange_id'",
            row => (Position: row.GetInt64(0), Exchange: row.TextAt(1)),
            list);
        var present = connection.Rows(
            $"SELECT position, max(position, ifnull(turn, 0)) FROM citations WHERE position {Listed}",
            row => (Position: row.GetInt64(0), Turn: row.GetInt64(1)),
            list);
        var exchanges = OfRecords(connection, Listed, list, copied.Select(copy => copy.Exchange));
        connection.Execute(
            $"DELETE FROM exchanges WHERE position {Listed} AND NOT EXISTS (SELECT 1 FROM citations WHERE exchange_id = exchanges.id)",
            SqliteCommands.ListOf(exchanges));
        return new(
            Records: present.Select(record => record.Position).Union(copied.Select(copy => copy.Position)).Count(),
            LastRecord: present.DefaultIfEmpty().Max(record => record.Turn),
            LastExchange: exchanges.DefaultIfEmpty().Max(),
            HadCopies: copied.Count > 0);
    }

    /// <summary>Each exchange goes, or if it is not to, only its details do.</summary>
    public static Erasure EraseExchanges(SqliteConnection connection, (long Position, bool Goes)[] exchanges)
    {
        var positions = exchanges.ToLookup(exchange => exchange.Goes, exchange => exchange.Position);
        OfDetails(connection, Listed, SqliteCommands.ListOf(positions[false]));
        OfExchanges(connection, Listed, SqliteCommands.ListOf(positions[true]));
        return new(Records: 0, LastRecord: 0, exchanges.Max(exchange => exchange.Position), HadCopies: false);
    }

    /// <summary>An exchange that stays is counted again, from the records that it still has.</summary>
    private static void OfDetails(SqliteConnection connection, string positions, object value)
    {
        connection.Execute(
            $"""
            DELETE FROM exchange_details WHERE id IN (SELECT id FROM exchanges WHERE position {positions});
            DELETE FROM exchange_words WHERE rowid {positions};
            UPDATE exchanges SET changes = changes + 1 WHERE position {positions};
            """,
            value);
        Scrubber.NoteDeletion(connection);
    }
}
