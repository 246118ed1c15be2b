using System.Globalization;
using System.Text.Json.Serialization;
using Citations.Core.Records;
using Citations.Sinks.Queries;

namespace Citations.Gateway.Admin;

/// <summary>One page of records. <c>NextCursor</c> is null on the last.</summary>
internal sealed record CitationPage(IReadOnlyList<CitationRecord> Data, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? NextCursor);

/// <summary>The routes under <c>/v1/citations</c>.</summary>
internal sealed class CitationEndpoints(CitationStore store)
{
    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var parameters = new QueryParameters(request.Query);
        var query = parameters.ReadQuery();
        if (parameters.Refusal() is { } refusal)
        {
            return refusal;
        }

        // One more than the page tells whether another follows.
        var found = await store.QueryAsync(query with { Limit = query.Limit + 1 }, cancellationToken);
        var cursor = found.Count > query.Limit ? found[query.Limit - 1].Position.ToString(CultureInfo.InvariantCulture) : null;
        return AdminJson.Result(new CitationPage([.. found.Take(query.Limit).Select(stored => stored.Record)], cursor));
    }
}
