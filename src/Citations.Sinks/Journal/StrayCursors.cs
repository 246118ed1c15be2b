using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>A sink's cursor past the last position that was given out can only be damaged, and its sink would never get a record again.</summary>
internal static class StrayCursors
{
    /// <exception cref="InvalidDataException">There is one.</exception>
    public static void ThrowIfAny(SqliteConnection connection)
    {
        const string Find = "SELECT name FROM cursors WHERE position > (SELECT seq FROM sqlite_sequence AS given WHERE given.name = kind)";
        if (connection.Rows(Find, row => row.GetString(0)) is [var sink, ..])
        {
            throw new InvalidDataException($"the cursor of sink {sink} is past the newest position");
        }
    }

    /// <summary>Their sinks start again from the oldest row.</summary>
    public static void Drop(SqliteConnection connection, string table, long last) => connection.Execute(
        $"DELETE FROM cursors WHERE kind = $1 AND position > $2 AND position > (SELECT coalesce(max(position), 0) FROM {table})", table, last);
}
