using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>How many records one step has erased, the last positions among what it erased, and whether any had been set aside.</summary>
internal readonly record struct Erasure(int Records, long LastRecord, long LastExchange, bool HadCopies);

/// <summary>Deletes records with all that the journal derives from them. Each call belongs in a transaction.</summary>
internal static class Deletion
{
    /// <summary>Returns the exchange of each record that was there.</summary>
    /// <param name="connection">The writer's connection.</param>
    /// <param name="positions">What follows "position" in a condition, with <c>$1</c> for the value.</param>
    /// <param name="value">The value.</param>
    public static List<string?> OfRecords(SqliteConnection connection, string positions, object value)
    {
        var deleted = connection.Rows(
            $"DELETE FROM citations WHERE position {positions} RETURNING exchange_id, ifnull(passage, 0), ifnull(native_passage, 0)",
            row => (Exchange: row.TextAt(0), Passages: new[] { row.GetInt64(1), row.GetInt64(2) }),
            value);
        connection.Execute($"DELETE FROM citation_words WHERE rowid {positions}", value);
        Passages.DeleteUnused(connection, deleted.SelectMany(record => record.Passages).Distinct());
        Scrubber.NoteDeletion(connection);
        return deleted.ConvertAll(record => record.Exchange);
    }

    /// <summary>For an operator's request. Set-aside copies go too, and so does an exchange that loses its last record.</summary>
    public static Erasure Erase(SqliteConnection connection, IEnumerable<long> positions)
    {
        const string Listed = "IN (SELECT value FROM json_each($1))";
        const string IfEmpty = """
            DELETE FROM exchanges
            WHERE id = $1 AND NOT EXISTS (SELECT 1 FROM citations WHERE exchange_id = $1)
            RETURNING position
            """;
        var list = SqliteCommands.ListOf(positions);
        var copied = connection.Rows(
            $"DELETE FROM set_aside WHERE position {Listed} RETURNING position, record ->> 'exchange_id'",
            row => (Position: row.GetInt64(0), Exchange: row.TextAt(1)),
            list);
        var present = connection.Rows(
            $"SELECT position, max(position, ifnull(turn, 0)) FROM citations WHERE position {Listed}",
            row => (Position: row.GetInt64(0), Turn: row.GetInt64(1)),
            list);
        var exchanges = OfRecords(connection, Listed, list).Concat(copied.Select(copy => copy.Exchange)).OfType<string>().Distinct();
        return new(
            Records: present.Select(record => record.Position).Union(copied.Select(copy => copy.Position)).Count(),
            LastRecord: present.DefaultIfEmpty().Max(record => record.Turn),
            LastExchange: exchanges.Select(id => connection.Scalar(IfEmpty, id)).DefaultIfEmpty().Max(),
            HadCopies: copied.Count > 0);
    }

    public static Erasure EraseExchanges(SqliteConnection connection, SqlText conditions)
    {
        using var newest = conditions.ToCommand(connection, $"SELECT max(position) FROM exchanges {conditions.WhereClause}");
        if (newest.ExecuteScalar() is not long last)
        {
            return default;
        }

        using var deletion = conditions.ToCommand(connection, $"DELETE FROM exchanges {conditions.WhereClause}");
        deletion.ExecuteNonQuery();
        Scrubber.NoteDeletion(connection);
        return new(Records: 0, LastRecord: 0, last, HadCopies: false);
    }
}
