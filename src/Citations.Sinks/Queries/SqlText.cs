using System.Data.Common;

namespace Citations.Sinks.Queries;

/// <summary>A statement under construction. Values only ever enter it as parameters.</summary>
internal sealed class SqlText
{
    private readonly List<object> _values = [];
    private readonly List<string> _conditions = [];

    public string WhereClause => _conditions.Count == 0 ? "" : "WHERE " + string.Join(" AND ", _conditions);

    /// <summary>The placeholder for a value.</summary>
    public string Value(object value)
    {
        _values.Add(value);
        return $"@p{_values.Count}";
    }

    public void Where(string condition) => _conditions.Add(condition);

    public DbCommand ToCommand(DbConnection connection, string sql)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in _values.Index())
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"@p{index + 1}", value);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
