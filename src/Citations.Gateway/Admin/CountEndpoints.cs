using Citations.Core.Records;
using Citations.Gateway.Ports;
using Citations.Sinks.Answers;

namespace Citations.Gateway.Admin;

/// <summary>The routes that add up answers, sources and records.</summary>
internal sealed class CountEndpoints(GatewayState state)
{
    private const int MostRecordsCounted = 100_000;

    public async Task<IResult> GetQualityAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var parameters = new QueryParameters(request.Query);
        var query = parameters.ReadExchangeFilters() with { Cites = parameters.Flag("cited") };
        var (by, offset, limit) = (parameters.ReadGrouping(), parameters.ReadOffset(), parameters.Limit());
        if (parameters.Refusal() is { } refusal)
        {
            return refusal;
        }

        var store = state.Sinks.Store;
        var isCounted = await store.TryCountAsync(cancellationToken);
        var rows = await store.CompareAsync(query, by, cancellationToken);
        return AdminJson.Page(rows.Skip(offset).Take(limit), CursorAfter(offset + limit, rows.Count), isCounted, rows.Count);
    }

    public async Task<IResult> GetSourcesAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var parameters = new QueryParameters(request.Query);
        var (query, isCited) = (parameters.ReadExchangeFilters(), parameters.Flag("cited"));
        var order = WireName.Parse<SourceOrder>(parameters.OneOf("order", WireName.All<SourceOrder>()) ?? "") ?? SourceOrder.Cited;
        var (offset, limit) = (parameters.ReadOffset(), parameters.Limit());
        if (parameters.Refusal() is { } refusal)
        {
            return refusal;
        }

        var store = state.Sinks.Store;
        var isCounted = await store.TryCountAsync(cancellationToken);
        var ranking = await SourceRanking.ReadAsync(store, query, cancellationToken);
        var ranked = ranking.Rank(order, isCited);
        var rows = await ranking.DescribeAsync(store, [.. ranked.Skip(offset).Take(limit)], cancellationToken);
        return AdminJson.Page(rows, CursorAfter(offset + limit, ranked.Count), isCounted, ranked.Count);
    }

    public async Task<IResult> GetFiltersAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var store = state.Sinks.Store;
        await store.CatchUpAsync(new(), cancellationToken);
        return new QueryParameters(request.Query).Refusal()
            ?? AdminJson.Result(await FilterValues.ReadAsync(store, cancellationToken));
    }

    public async Task<IResult> GetStatsAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var parameters = new QueryParameters(request.Query);
        var query = parameters.ReadFilters() with { Limit = MostRecordsCounted };
        if (parameters.Refusal() is { } refusal)
        {
            return refusal;
        }

        var stats = await state.Sinks.Store.TallyAsync(query, () => new RecordStats(), (all, tally) => all.Add(tally), cancellationToken);
        return AdminJson.Result(stats.Describe(MostRecordsCounted));
    }

    private static string? CursorAfter(int rows, int total) => rows < total ? $"{rows}" : null;
}
