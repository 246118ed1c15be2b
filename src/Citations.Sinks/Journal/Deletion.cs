using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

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
            $"DELETE FROM citations WHERE position {positions} RETURNING exchange_id, passage",
            row => (Exchange: row.TextAt(0), Passage: row.IsDBNull(1) ? (long?)null : row.GetInt64(1)),
            value);
        connection.Execute($"DELETE FROM citation_words WHERE rowid {positions}", value);
        Passages.DeleteUnused(connection, deleted.Select(record => record.Passage).OfType<long>().Distinct());
        Scrubber.NoteDeletion(connection);
        return deleted.ConvertAll(record => record.Exchange);
    }

    /// <summary>For an operator's request. Set-aside copies go too, and so does an exchange that loses its last record. Returns how many were there.</summary>
    public static int Erase(SqliteConnection connection, IEnumerable<long> positions)
    {
        const string Listed = "IN (SELECT value FROM json_each($1))";
        var (list, erased) = (SqliteCommands.ListOf(positions), 0);
        connection.InTransaction(() =>
        {
            var copied = connection.Rows(
                $"DELETE FROM set_aside WHERE position {Listed} RETURNING position, record ->> 'exchange_id'",
                row => (Position: row.GetInt64(0), Exchange: row.TextAt(1)),
                list);
            var present = connection.Rows($"SELECT position FROM citations WHERE position {Listed}", row => row.GetInt64(0), list);
            var exchanges = OfRecords(connection, Listed, list).Concat(copied.Select(copy => copy.Exchange));
            foreach (var exchange in exchanges.OfType<string>().Distinct())
            {
                connection.Execute(
                    "DELETE FROM exchanges WHERE id = $1 AND NOT EXISTS (SELECT 1 FROM citations WHERE exchange_id = $1)", exchange);
            }

            erased = present.Union(copied.Select(copy => copy.Position)).Count();
        });
        return erased;
    }
}
