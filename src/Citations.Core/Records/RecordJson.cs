using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Citations.Core.Records;

/// <summary>The record's JSON form, the same for every sink, the API and <c>extract</c>.</summary>
public static class RecordJson
{
    internal static RecordJsonContext Context { get; } = new(new JsonSerializerOptions
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        MaxDepth = 512,
        // Records are data, never HTML, so non-ASCII text stays readable.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    });

    /// <summary>Writes a record as one line of UTF-8 JSON, with no line ending.</summary>
    public static byte[] Serialize(CitationRecord record) => JsonSerializer.SerializeToUtf8Bytes(record, Context.CitationRecord);

    /// <summary>Reads what <see cref="Serialize"/> wrote.</summary>
    /// <exception cref="JsonException">The JSON is not a record.</exception>
    public static CitationRecord Deserialize(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize(json, Context.CitationRecord) ?? throw new JsonException("A record cannot be null.");
}

[JsonSerializable(typeof(CitationRecord))]
[JsonSerializable(typeof(ExchangeSummary))]
internal sealed partial class RecordJsonContext : JsonSerializerContext;
