using Citations.Sinks.Journal.Pages;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>Takes into one table of a new journal the loose rows that have its columns.</summary>
/// <param name="connection">The new journal.</param>
/// <param name="name">The table.</param>
/// <param name="fewestColumns">How many columns its rows had in the first format. Later ones only add to the end.</param>
/// <param name="hasRowIds">False for a table without rowids.</param>
internal sealed class SalvagedTable(SqliteConnection connection, string name, int fewestColumns, bool hasRowIds = true)
{
    private readonly List<(string Type, bool IsRequired, bool IsKey)> _columns = connection.Rows(
        "SELECT type, \"notnull\", pk FROM pragma_table_info($1)", row => (row.GetString(0), row.GetBoolean(1), row.GetInt32(2) > 0), name);

    private bool StartsWithRowId => _columns[0] is ("INTEGER", _, IsKey: true);

    public bool TryAdd(PageRow row)
    {
        if (row.Id is null == hasRowIds || row.Values.Length < fewestColumns || row.Values.Length > _columns.Count)
        {
            return false;
        }

        // A column that stands for the rowid is stored as null.
        object?[] values = [.. row.Values, .. new object?[_columns.Count - row.Values.Length]];
        values[0] = StartsWithRowId && values[0] is null ? row.Id : values[0];
        if (!values.Zip(_columns, (value, column) => Fits(value, column.Type, column.IsRequired)).All(fits => fits))
        {
            return false;
        }

        var placeholders = string.Join(", ", values.Select((_, index) => $"${index + 1}"));
        connection.Execute($"INSERT OR IGNORE INTO {name} VALUES ({placeholders})", values);
        return true;
    }

    private static bool Fits(object? value, string type, bool isRequired) =>
        (value, type) is (long, "INTEGER" or "REAL") or (double, "REAL") or (string, "TEXT") or (byte[], "BLOB")
        || (value is null && !isRequired);
}
