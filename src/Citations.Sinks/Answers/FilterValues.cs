using System.Data.Common;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Answers;

/// <summary>The routes, models and labels that stored exchanges have. Where there are many, the first in alphabetical order.</summary>
internal sealed record FilterValues(List<string> Routes, List<string> Models, Dictionary<string, List<string>> Labels)
{
    private const int MostValues = 500;
    private const int MostLabels = 50;

    public static Task<FilterValues> ReadAsync(CitationStore store, CancellationToken cancellationToken) => store.AgainAfterRepairAsync(async () =>
    {
        string Write(SqlText _, DbConnection __) => $"SELECT route, model, {store.Dialect.LabelsText} FROM {store.Dialect.Exchanges}";
        HashSet<string?> routes = [], models = [], labels = [];
        bool Add(DbDataReader row) => routes.Add(row.TextAt(0)) | models.Add(row.TextAt(1)) | labels.Add(row.TextAt(2));
        await store.ReadAsync(QueryGates.Counting, Write, Add, cancellationToken).CountAsync(cancellationToken);

        var byName = labels.OfType<string>()
            .SelectMany(json => CitationColumns.LabelsIn(json)!)
            .ToLookup(label => label.Key, label => label.Value);
        var names = Listed(byName.Select(label => label.Key)).Take(MostLabels);
        var values = names.ToDictionary(name => name, name => Listed(byName[name].Distinct()));
        return new FilterValues(Listed(routes), Listed(models), values);
    });

    private static List<string> Listed(IEnumerable<string?> values) =>
        [.. values.OfType<string>().Order(StringComparer.Ordinal).Take(MostValues)];
}
