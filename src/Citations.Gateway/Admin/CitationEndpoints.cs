using System.Buffers;
using System.Data.Common;
using Citations.Gateway.Ports;
using Citations.Gateway.UserInput;
using Citations.Sinks.Answers;
using Citations.Sinks.Journal;
using Citations.Sinks.Queries;

namespace Citations.Gateway.Admin;

/// <summary>The routes that list, read, create and erase records.</summary>
internal sealed class CitationEndpoints(GatewayState state)
{
    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var parameters = new QueryParameters(request.Query);
        var query = parameters.ReadPage();
        if (parameters.Refusal() is { } refusal)
        {
            return refusal;
        }

        await (query.Answers is null ? Task.CompletedTask : state.Sinks.Store.TryCountAsync(cancellationToken));

        // One more than the page tells whether another follows.
        var response = request.HttpContext.Response;
        var (written, last, cursor) = (0, 0L, "null");
        await foreach (var stored in state.Sinks.Store.StreamAsync(query with { Limit = query.Limit + 1 }, cancellationToken))
        {
            if (written == query.Limit)
            {
                cursor = $"\"{last}\"";
                break;
            }

            response.BodyWriter.Write(written++ == 0 ? StartPage(response) : ","u8);
            await response.WriteRecordAsync(stored.Record, cancellationToken);
            last = stored.Position;
        }

        response.BodyWriter.Write(written == 0 ? StartPage(response) : default);
        await response.WriteAsync($"],\"next_cursor\":{cursor}}}", cancellationToken);
        return Results.Empty;
    }

    public async Task<IResult> DeleteAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var parameters = new QueryParameters(request.Query);
        var query = parameters.ReadErasure();
        if (parameters.Refusal() is { } refusal)
        {
            return refusal;
        }

        try
        {
            var (deleted, isOverwritten) = await state.Sinks.EraseAsync(query, cancellationToken);
            var unreached = state.Journal.File.DamagedCopies() is { Count: > 0 } copies ? copies : null;
            return AdminJson.Result(new { Deleted = deleted, Pending = isOverwritten ? (bool?)null : true, DamagedFiles = unreached });
        }
        catch (Exception error) when (error is DbException or JournalException)
        {
            var detail = $"Not everything could be erased. Send the request again once this is put right: {error.Message}";
            return Results.Problem(detail, statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }

    public async Task<IResult> GetAsync(string id, CancellationToken cancellationToken) =>
        await state.Sinks.Store.QueryAsync(CitationQuery.Where("id", id), cancellationToken) is [var found]
            ? AdminJson.Result(found.Record)
            : Results.Problem("There is no citation with this id. It may have been pruned.", statusCode: StatusCodes.Status404NotFound);

    public async Task<IResult> CreateAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, cancellationToken);
        if (PostedCitation.Read(TextFile.ToUtf8(body.ToArray()), state.Journal.Options.Time.GetUtcNow(), out var problems) is not { } record)
        {
            return Results.Problem(string.Join(' ', problems), statusCode: StatusCodes.Status400BadRequest);
        }

        if (state.Journal.Failure is null)
        {
            state.Journal.Append(record, sinks: null);
            await state.Journal.FlushAsync().WaitAsync(cancellationToken);
        }

        if (state.Journal.Failure is { } failure)
        {
            return Results.Problem($"The journal cannot be written: {failure}", statusCode: StatusCodes.Status503ServiceUnavailable);
        }

        request.HttpContext.Response.Headers.Location = $"/v1/citations/{record.Id}";
        return AdminJson.Result(record, StatusCodes.Status201Created);
    }

    /// <summary>Not before the store has answered, so that its failure can still be a status.</summary>
    private static ReadOnlySpan<byte> StartPage(HttpResponse response)
    {
        response.ContentType = "application/json; charset=utf-8";
        return "{\"data\":["u8;
    }
}
