using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Citations.Sinks.Journal;

/// <summary>A statement that runs for every record. It binds by position: <see cref="SqliteCommand"/> would search for forty names each time.</summary>
internal sealed class PreparedInsert : IDisposable
{
    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _statement;
    private int _bound;

    public PreparedInsert(SqliteConnection connection, string sql)
    {
        _database = connection.Handle!;
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(_database, sql, out _statement), _database);
    }

    public PreparedInsert Bind(string? text)
    {
        _bound++;
        if (text is not null)
        {
            raw.sqlite3_bind_text(_statement, _bound, text);
        }

        return this;
    }

    public PreparedInsert Bind(long? number)
    {
        _bound++;
        if (number is not null)
        {
            raw.sqlite3_bind_int64(_statement, _bound, number.Value);
        }

        return this;
    }

    public PreparedInsert Bind<T>(IReadOnlyList<Column<T>> columns, T row)
    {
        for (var index = 0; index < columns.Count; index++)
        {
            _ = columns[index] switch
            {
                { Text: { } text } => Bind(text(row)),
                { Number: { } number } => Bind(number(row)),
                var column => BindReal(column.Real!(row)),
            };
        }

        return this;
    }

    /// <summary>Returns the new row's id, or null if it was ignored as a duplicate.</summary>
    public long? Run()
    {
        try
        {
            SqliteException.ThrowExceptionForRC(raw.sqlite3_step(_statement), _database);
            return raw.sqlite3_changes(_database) > 0 ? raw.sqlite3_last_insert_rowid(_database) : null;
        }
        finally
        {
            _bound = 0;
            raw.sqlite3_reset(_statement);
            raw.sqlite3_clear_bindings(_statement);
        }
    }

    public void Dispose() => _statement.Dispose();

    private PreparedInsert BindReal(double? number)
    {
        _bound++;
        if (number is not null)
        {
            raw.sqlite3_bind_double(_statement, _bound, number.Value);
        }

        return this;
    }
}
