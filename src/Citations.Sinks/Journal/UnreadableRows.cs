using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>Finds the rows that are sound to SQLite but not to the gateway, by reading each as a query or a sink would.</summary>
internal static class UnreadableRows
{
    private const string HasSinks = "json_valid(coalesce(sinks, '0'))";
    private const string HasJson = $"{HasSinks} AND json_valid(replace(coalesce(native, '0'), char(1), ''))";

    /// <param name="connection">A journal of any format.</param>
    public static IEnumerable<(string Table, long Row)> In(SqliteConnection connection)
    {
        IEnumerable<(string, long)> Of(string table, string columns, Func<SqliteDataReader, object> read, string isSound = "1") => connection
            .Stream($"SELECT {columns}, {isSound}, rowid FROM {table}", row => (Id: row.GetInt64(row.FieldCount - 1), IsRead: CanRead(row, read)))
            .Where(row => !row.IsRead)
            .Select(row => (table, row.Id));

        string Present(string table, string names)
        {
            var present = connection.Rows("SELECT name FROM pragma_table_info($1)", row => row.GetString(0), table);
            return string.Join(", ", names.Split(", ").Select(name => present.Contains(name) ? name : "NULL"));
        }

        return Of("citations", Present("citations", CitationColumns.Names), CitationColumns.Read, HasJson)
            .Concat(Of("set_aside", "position, record", row => SetAsideRecords.Read(row)))
            .Concat(Of("exchanges", Present("exchanges", ExchangeColumns.Names), ExchangeColumns.Read))
            .Concat(Present("exchange_details", "sources") == "NULL" ? [] : Of("exchange_details", "sources", ReadSources, HasSinks));
    }

    private static object ReadSources(SqliteDataReader row) => row.SourcesAt(0) ?? [];

    private static bool CanRead(SqliteDataReader row, Func<SqliteDataReader, object> read)
    {
        try
        {
            read(row);
            return row.GetBoolean(row.FieldCount - 2);
        }
        catch (Exception error) when (JournalRebuild.IsNeededAfter(error))
        {
            return false;
        }
    }
}
