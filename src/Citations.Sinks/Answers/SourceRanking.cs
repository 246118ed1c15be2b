using System.Data.Common;
using System.Runtime.InteropServices;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Answers;

/// <summary>A source over many exchanges. <c>Supplied</c> counts exchanges, and the rest count citations.</summary>
internal sealed record SourceRow(string? Url, string? Title, long Supplied, long Cited, long Wrong, long Unsupported);

internal enum SourceOrder
{
    Cited,
    Supplied,
    Wrong,
    Unsupported,
}

/// <summary>Every source of the matching exchanges, added up by its hash. Only those on a page are given their names.</summary>
internal sealed class SourceRanking
{
    private readonly Dictionary<ulong, Totals> _byHash = [];

    public static Task<SourceRanking> ReadAsync(CitationStore store, ExchangeQuery query, CancellationToken cancellationToken) =>
        store.AgainAfterRepairAsync(async () =>
        {
            string Write(SqlText sql, DbConnection _)
            {
                store.Dialect.AddExchanges(query, sql);
                sql.Where("source_counts != ''");
                return $"SELECT source_counts, id FROM {store.Dialect.Exchanges} {sql.WhereClause}";
            }

            var ranking = new SourceRanking();
            await store.ReadAsync(QueryGates.Counting, Write, ranking.Add, cancellationToken).CountAsync(cancellationToken);
            return ranking;
        });

    /// <param name="order">The count that ranks them.</param>
    /// <param name="isCited">Whether to take only those that were cited, or only those that never were.</param>
    public List<ulong> Rank(SourceOrder order, bool? isCited) =>
    [
        .. _byHash
            .Where(source => isCited is null || isCited == (source.Value.Cited > 0))
            .OrderByDescending(source => (source.Value.By(order), source.Value.Cited, source.Value.Supplied, source.Key))
            .Select(source => source.Key),
    ];

    /// <summary>Takes the names from an exchange that had each. A source whose exchange has just been erased is left out.</summary>
    public async Task<List<SourceRow>> DescribeAsync(
        CitationStore store, List<ulong> page, CancellationToken cancellationToken)
    {
        var examples = page.Select(hash => _byHash[hash].Exchange).Distinct();
        var answers = await StoredAnswer.ReadAsync(store, sql => store.Dialect.IsAnyOf(sql, examples), cancellationToken);
        var names = answers.SelectMany(answer => answer.Sources)
            .Distinct()
            .ToLookup(source => SourceCounts.HashOf(source.Url ?? source.Title!));
        return
        [
            .. from hash in page
               where names.Contains(hash)
               let name = names[hash].OrderBy(source => source.Title is null).First()
               let totals = _byHash[hash]
               select new SourceRow(name.Url, name.Title, totals.Supplied, totals.Cited, totals.Wrong, totals.Unsupported),
        ];
    }

    private bool Add(DbDataReader row)
    {
        for (var text = row.GetString(0).AsSpan(); !text.IsEmpty;)
        {
            var counts = SourceCounts.Take(ref text);
            ref var totals = ref CollectionsMarshal.GetValueRefOrAddDefault(_byHash, counts.Hash, out var isKnown);
            totals = new(
                isKnown ? totals.Exchange : row.GetString(1),
                totals.Supplied + 1,
                totals.Cited + counts.Cited,
                totals.Wrong + counts.Wrong,
                totals.Unsupported + counts.Unsupported);
        }

        return true;
    }

    private readonly record struct Totals(string Exchange, long Supplied, long Cited, long Wrong, long Unsupported)
    {
        public long By(SourceOrder order) => order switch
        {
            SourceOrder.Supplied => Supplied,
            SourceOrder.Wrong => Wrong,
            SourceOrder.Unsupported => Unsupported,
            _ => Cited,
        };
    }
}
