using System.Data.Common;

namespace Citations.Sinks.Queries;

/// <summary>A statement under construction. Values only ever enter it as parameters.</summary>
internal sealed class SqlText
{
    private readonly List<object> _values;
    private readonly List<string> _conditions = [];

    public SqlText()
        : this([])
    {
    }

    private SqlText(List<object> values) => _values = values;

    public string WhereClause => _conditions.Count == 0 ? "" : "WHERE " + string.Join(" AND ", _conditions);

    /// <summary>The placeholder for a value.</summary>
    public string Value(object value)
    {
        _values.Add(value);
        return $"@p{_values.Count}";
    }

    public void Where(string condition) => _conditions.Add(condition);

    public void WhereAll(IEnumerable<string> conditions) => _conditions.AddRange(conditions);

    /// <summary>It has conditions of its own, and its values are this statement's.</summary>
    public SqlText Subquery() => new(_values);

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
