using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Citations.Core.Records;

namespace Citations.Gateway.Admin;

/// <summary>The API writes everything the way records are written.</summary>
internal static class AdminJson
{
    public static JsonSerializerOptions Options { get; } = new(RecordJson.Context.Options) { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };

    public static IResult Result<T>(T value, int status = StatusCodes.Status200OK) => Results.Json(value, Options, statusCode: status);
}
