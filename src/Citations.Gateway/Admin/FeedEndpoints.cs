using System.Buffers;
using System.Text;
using Citations.Core.Records;
using Citations.Gateway.Ports;
using Citations.Sinks.Queries;

namespace Citations.Gateway.Admin;

/// <summary>The routes that send records without end or without pages: the live stream and the export.</summary>
internal sealed class FeedEndpoints(GatewayState state, CancellationToken stopping)
{
    private const int PageSize = 200;

    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    // Each look makes the journal commit, so a watcher must not look as often as records come.
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(100);

    public async Task<IResult> StreamAsync(HttpContext context)
    {
        var parameters = new QueryParameters(context.Request.Query);
        var query = parameters.ReadFilters() with { OldestFirst = true, Limit = PageSize };
        var resumeAfter = parameters.Position("Last-Event-ID", context.Request.Headers["Last-Event-ID"].FirstOrDefault(id => id is { Length: > 0 }));
        if (parameters.Refusal() is { } refusal)
        {
            return refusal;
        }

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        var cursor = resumeAfter ?? (await state.Sinks.Store.QueryAsync(new() { Limit = 1 }, ending.Token)).FirstOrDefault().Position;
        context.Response.ContentType = "text/event-stream";
        context.Response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            await FollowAsync(query with { Cursor = cursor }, context.Response, ending.Token);
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // This is how every stream ends.
        }

        return Results.Empty;
    }

    public async Task<IResult> ExportAsync(HttpContext context)
    {
        var parameters = new QueryParameters(context.Request.Query);
        var query = parameters.ReadFilters() with { OldestFirst = true };
        var isCsv = parameters.OneOf("format", ["jsonl", "csv"]) == "csv";
        if (parameters.Refusal() is { } refusal)
        {
            return refusal;
        }

        // Records that arrive during the export are left out, or a busy gateway's export would never end.
        var (response, store) = (context.Response, state.Sinks.Store);
        var last = (await store.QueryAsync(new() { Limit = 1 }, context.RequestAborted)).FirstOrDefault().Position;
        response.ContentType = isCsv ? "text/csv; charset=utf-8" : "application/x-ndjson";
        response.Headers.ContentDisposition = $"attachment; filename=citations.{(isCsv ? "csv" : "jsonl")}";
        await response.WriteAsync(isCsv ? CitationCsv.Header : "", context.RequestAborted);
        var all = store.StreamAsync(query with { Limit = int.MaxValue }, context.RequestAborted);
        await foreach (var (_, record) in all.TakeWhile(stored => stored.Position <= last))
        {
            var row = isCsv ? Encoding.UTF8.GetBytes(CitationCsv.Row(record)) : [.. RecordJson.Serialize(record), (byte)'\n'];
            await response.WritePieceAsync(row, context.RequestAborted);
        }

        return Results.Empty;
    }

    private async Task FollowAsync(CitationQuery query, HttpResponse response, CancellationToken cancellationToken)
    {
        for (var lastSent = DateTimeOffset.MinValue; ;)
        {
            var store = state.Sinks.Store;
            var changed = store.NextChange();
            var sent = 0;
            await foreach (var stored in store.StreamAsync(query, cancellationToken))
            {
                response.BodyWriter.Write(Encoding.ASCII.GetBytes($"id: {stored.Position}\ndata: "));
                await response.WriteRecordAsync(stored.Record, cancellationToken);
                response.BodyWriter.Write("\n\n"u8);
                (query, sent) = (query with { Cursor = stored.Position }, sent + 1);
            }

            if (sent > 0 || DateTimeOffset.UtcNow - lastSent >= KeepAlive)
            {
                lastSent = DateTimeOffset.UtcNow;
                response.BodyWriter.Write(sent > 0 ? default : ": keep-alive\n\n"u8);
                await response.BodyWriter.FlushAsync(cancellationToken);
            }

            if (sent < PageSize)
            {
                await changed.WaitAsync(KeepAlive, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                await Task.Delay(ShortestPause, cancellationToken);
            }
        }
    }
}
