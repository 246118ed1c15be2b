using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Citations.Core.Records;

namespace Citations.Gateway.Admin;

/// <summary>The API writes everything the way records are written.</summary>
internal static class AdminJson
{
    public static JsonSerializerOptions Options { get; } = new(RecordJson.Context.Options) { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };

    public static IResult Result<T>(T value, int status = StatusCodes.Status200OK) => Results.Json(value, Options, statusCode: status);

    public static JsonNode Node<T>(T value) => JsonSerializer.SerializeToNode(value, Options)!;

    /// <summary>A page of rows that are made from exchanges' counts.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="nextCursor">Null on the last page.</param>
    /// <param name="isCounted">False while some exchanges have yet to be counted.</param>
    /// <param name="total">The rows on all pages, where that is known.</param>
    public static IResult Page<T>(IEnumerable<T> rows, string? nextCursor, bool isCounted, int? total = null)
    {
        var page = Node(new { Data = rows, Total = total, IsPartial = isCounted ? (bool?)null : true });
        page["next_cursor"] = nextCursor;
        return Result(page);
    }
}
