using System.Text.Json.Nodes;
using Citations.Gateway.Ports;
using Citations.Sinks.Answers;
using Citations.Sinks.Queries;

namespace Citations.Gateway.Admin;

/// <summary>The routes that list exchanges, and read one.</summary>
internal sealed class ExchangeEndpoints(GatewayState state)
{
    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var parameters = new QueryParameters(request.Query);
        var query = parameters.ReadExchangeFilters() with { Cites = parameters.Flag("cited") };
        var (cursor, limit) = (parameters.ReadAnswerCursor(), parameters.Limit());
        if (parameters.Refusal() is { } refusal)
        {
            return refusal;
        }

        // One more than the page tells whether another follows.
        var store = state.Sinks.Store;
        var isCounted = await store.TryCountAsync(cancellationToken);
        var answers = await store.ListAnswersAsync(query, cursor, limit + 1, cancellationToken);
        var next = answers.Count > limit ? QueryParameters.CursorOf(answers[limit - 1].Exchange) : null;
        return AdminJson.Page(answers.Take(limit).Select(Describe), next, isCounted);
    }

    public async Task<IResult> GetAsync(string id, CancellationToken cancellationToken)
    {
        var store = state.Sinks.Store;
        var summary = await store.FindExchangeAsync(id, cancellationToken);
        var records = await store.AgainAfterRepairAsync(() =>
            StoredAnswer.RecordsOf(store, [store.Dialect.Storable(id)], cancellationToken).ToListAsync(cancellationToken).AsTask());
        if (summary is null && records.Count == 0)
        {
            return Results.Problem(
                "There is no exchange with this id. It may have been pruned.", statusCode: StatusCodes.Status404NotFound);
        }

        var counts = new RecordCounts();
        records.ForEach(record => counts.Add(record.Role, record.Verdict));
        var json = summary is null ? await DescribeUnendedAsync(store, id, cancellationToken) : AdminJson.Node(summary);
        json["notes"] ??= new JsonArray();
        json["sources"] = AdminJson.Node(AnswerSources.Of(summary?.Sources, records));
        json["counts"] = AdminJson.Node(counts);
        return AdminJson.Result(json);
    }

    private static JsonNode Describe(ListedAnswer answer)
    {
        var json = AdminJson.Node(answer.Exchange);
        var counted = AdminJson.Node(new { answer.FirstClaim, answer.HasSources }).AsObject();
        foreach (var (name, value) in counted.Concat(AdminJson.Node(answer.Counts).AsObject()))
        {
            json[name] = value?.DeepClone();
        }

        return json;
    }

    /// <summary>An exchange that is still running, or whose gateway was killed, has records and no outcome.</summary>
    private static async Task<JsonNode> DescribeUnendedAsync(
        CitationStore store, string id, CancellationToken cancellationToken)
    {
        var newest = await store.QueryAsync(CitationQuery.Where("exchange_id", id) with { Limit = 1 }, cancellationToken);
        var record = newest is [var stored] ? stored.Record : null;
        return AdminJson.Node(new { Id = id, record?.Route, record?.Model, record?.Labels });
    }
}
