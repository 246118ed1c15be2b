using System.Text.Json;
using System.Text.Json.Nodes;
using Citations.Gateway.Ports;
using Citations.Sinks.Queries;

namespace Citations.Gateway.Admin;

/// <summary>The routes that count records: for one exchange, and for any filter.</summary>
internal sealed class CountEndpoints(GatewayState state)
{
    private const int MostRecordsCounted = 100_000;

    public async Task<IResult> GetExchangeAsync(string id, CancellationToken cancellationToken)
    {
        var store = state.Sinks.Store;
        var summary = await store.FindExchangeAsync(id, cancellationToken);
        var query = CitationQuery.Where("exchange_id", id) with { Limit = int.MaxValue };
        var counts = await store.TallyAsync(query, () => new RecordCounts(), (all, tally) => all.Add(tally), cancellationToken);
        if (summary is null && counts.Records == 0)
        {
            return Results.Problem("There is no exchange with this id. It may have been pruned.", statusCode: StatusCodes.Status404NotFound);
        }

        // An exchange that is still running, or whose gateway was killed, has records and no outcome.
        var json = summary is null ? new JsonObject { ["id"] = id } : JsonSerializer.SerializeToNode(summary, AdminJson.Options)!;
        json["notes"] ??= new JsonArray();
        json["counts"] = JsonSerializer.SerializeToNode(counts, AdminJson.Options);
        return AdminJson.Result(json);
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
}
