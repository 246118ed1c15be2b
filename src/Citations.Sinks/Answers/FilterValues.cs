using System.Data.Common;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Answers;

/// <summary>The routes, models and labels that stored exchanges have. The labels that most of them have come first.</summary>
internal sealed record FilterValues(List<string> Routes, List<string> Models, Dictionary<string, List<string>> Labels)
{
    private const int MostValues = 500;
    private const int MostLabels = 50;

    public static Task<FilterValues> ReadAsync(CitationStore store, CancellationToken cancellationToken) =>
        store.AgainAfterRepairAsync(async () =>
        {
            string Write(SqlText _, DbConnection __) =>
                $"SELECT route, model, {store.Dialect.LabelsText} FROM {store.Dialect.Exchanges}";
            var seen = new Seen();
            await store.ReadAsync(QueryGates.Counting, Write, seen.Add, cancellationToken).CountAsync(cancellationToken);
            return seen.Describe();
        });

    /// <summary>The first of a filter's values in alphabetical order, and how many exchanges have any.</summary>
    private sealed class Values
    {
        public SortedSet<string> First { get; } = new(StringComparer.Ordinal);

        public long Exchanges { get; private set; }

        public void Add(string? value, long exchanges = 1)
        {
            Exchanges += exchanges;
            if (value is not null && First.Add(value) && First.Count > MostValues)
            {
                First.Remove(First.Max!);
            }
        }
    }

    private sealed class Seen
    {
        private const int MostSetsHeld = 20_000;

        private readonly Values _routes = new();
        private readonly Values _models = new();
        private readonly Dictionary<string, Values> _labels = [];

        // Sets of labels repeat, so each is parsed once, unless there are too many to hold.
        private readonly Dictionary<string, long> _sets = [];

        public bool Add(DbDataReader row)
        {
            _routes.Add(row.TextAt(0));
            _models.Add(row.TextAt(1));
            if (row.TextAt(2) is { } set)
            {
                _sets[set] = _sets.GetValueOrDefault(set) + 1;
            }

            if (_sets.Count == MostSetsHeld)
            {
                ParseSets();
            }

            return true;
        }

        public FilterValues Describe()
        {
            ParseSets();
            var labels = _labels.OrderByDescending(label => label.Value.Exchanges)
                .ThenBy(label => label.Key, StringComparer.Ordinal)
                .Take(MostLabels)
                .ToDictionary(label => label.Key, label => label.Value.First.ToList());
            return new([.. _routes.First], [.. _models.First], labels);
        }

        private void ParseSets()
        {
            foreach (var (set, exchanges) in _sets)
            {
                foreach (var (name, value) in CitationColumns.LabelsIn(set)!)
                {
                    (_labels.GetValueOrDefault(name) ?? (_labels[name] = new())).Add(value, exchanges);
                }
            }

            _sets.Clear();
        }
    }
}
