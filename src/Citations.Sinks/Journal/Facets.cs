using Citations.Core.Records;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>Gives each combination of the columns that have few values a number. One index on that serves any mix of their filters.</summary>
internal sealed class Facets(SqliteConnection connection)
{
    private const int MostKept = 4096;

    private readonly Dictionary<(string?, string?, string, CitationRole, Verdict?, SupportResult?), long> _known = [];

    public static IReadOnlyList<string> Columns { get; } = ["route", "model", "type", "role", "verdict", "support"];

    /// <summary>Statements that make them for a journal which has only its records.</summary>
    public static string DeriveAll => $"""
        INSERT INTO facets ({Names}) SELECT DISTINCT {Names} FROM citations;
        UPDATE citations AS record SET facet = (SELECT facet FROM facets WHERE {Each((column, _) => $"{column} IS record.{column}", " AND ")});
        """;

    private static string Names => string.Join(", ", Columns);

    public long Of(CitationRecord record)
    {
        var key = (record.Route, record.Model, record.Type, record.Role, record.Verdict, record.Support);
        if (!_known.TryGetValue(key, out var facet))
        {
            if (_known.Count == MostKept)
            {
                Forget();
            }

            _known[key] = facet = FindOrAdd([.. Columns.Select(column => CitationColumns.Named(column).Text!(record))]);
        }

        return facet;
    }

    /// <summary>A facet that was new in a transaction which failed is gone again.</summary>
    public void Forget() => _known.Clear();

    private static string Each(Func<string, int, string> write, string separator) =>
        string.Join(separator, Columns.Select(write));

    private long FindOrAdd(object?[] values)
    {
        var find = $"SELECT facet FROM facets WHERE {Each((column, index) => $"{column} IS ${index + 1}", " AND ")}";
        var add = $"INSERT INTO facets ({Names}) VALUES ({Each((_, index) => $"${index + 1}", ", ")}) RETURNING facet";
        return connection.Scalar(find, values) is > 0 and var known ? known : connection.Scalar(add, values);
    }
}
