using System.Globalization;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>Short forms for statements off the hot path. Values bind to <c>$1</c>, <c>$2</c> and so on.</summary>
internal static class SqliteCommands
{
    public static int Execute(this SqliteConnection connection, string sql, params object?[] values)
    {
        using var command = Create(connection, sql, values);
        return command.ExecuteNonQuery();
    }

    /// <summary>The first value as a number, or 0 if there is none.</summary>
    public static long Scalar(this SqliteConnection connection, string sql, params object?[] values)
    {
        using var command = Create(connection, sql, values);
        return command.ExecuteScalar() is { } value and not DBNull ? Convert.ToInt64(value, CultureInfo.InvariantCulture) : 0;
    }

    public static List<T> Rows<T>(this SqliteConnection connection, string sql, Func<SqliteDataReader, T> read, params object?[] values) =>
        [.. connection.Stream(sql, read, values)];

    public static IEnumerable<T> Stream<T>(this SqliteConnection connection, string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var command = Create(connection, sql, values);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return read(reader);
        }
    }

    /// <summary>Numbers as one value, which <c>json_each</c> takes apart.</summary>
    public static string ListOf(IEnumerable<long> numbers) => $"[{string.Join(',', numbers)}]";

    public static void InTransaction(this SqliteConnection connection, Action work)
    {
        connection.Execute("BEGIN IMMEDIATE");
        try
        {
            work();
            connection.Execute("COMMIT");
        }
        catch when (SQLitePCL.raw.sqlite3_get_autocommit(connection.Handle) == 0)
        {
            // A full disk rolls back by itself, and the filter leaves that case alone.
            connection.Execute("ROLLBACK");
            throw;
        }
    }

    private static SqliteCommand Create(SqliteConnection connection, string sql, object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            command.Parameters.AddWithValue($"${index + 1}", value ?? DBNull.Value);
        }

        return command;
    }
}
