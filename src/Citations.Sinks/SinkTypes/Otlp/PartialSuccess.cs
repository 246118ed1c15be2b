using System.Text.Json;
using Google.Protobuf;

namespace Citations.Sinks.SinkTypes.Otlp;

/// <summary>A collector can answer 200 and say in the body how many records it did not store. It does not say which.</summary>
internal static class PartialSuccess
{
    // The count comes before the message, which may be long.
    private const int MostBytesRead = 64 << 10;

    public static async Task<long> RejectedAsync(HttpResponseMessage answer, CancellationToken cancellationToken)
    {
        var body = new byte[Math.Min(answer.Content.Headers.ContentLength ?? MostBytesRead, MostBytesRead)];
        var stream = await answer.Content.ReadAsStreamAsync(cancellationToken);
        Array.Resize(ref body, await stream.ReadAtLeastAsync(body, body.Length, throwOnEndOfStream: false, cancellationToken));
        try
        {
            return body is [(byte)'{', ..] ? InJson(body) : InProtobuf(body);
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or JsonException)
        {
            // A proxy's "OK" is no partial success.
            return 0;
        }
    }

    /// <summary>Both <c>partial_success</c> and its <c>rejected_log_records</c> are field 1.</summary>
    private static long InProtobuf(byte[] body)
    {
        using var input = new CodedInputStream(body);
        if (input.ReadTag() != WireFormat.MakeTag(1, WireFormat.WireType.LengthDelimited) || input.ReadLength() == 0)
        {
            return 0;
        }

        for (uint tag; (tag = input.ReadTag()) != 0; input.SkipLastField())
        {
            if (tag == WireFormat.MakeTag(1, WireFormat.WireType.Varint))
            {
                return input.ReadInt64();
            }
        }

        return 0;
    }

    private static long InJson(byte[] body)
    {
        var reader = new Utf8JsonReader(body, isFinalBlock: false, default);
        while (reader.Read())
        {
            var isCount = reader.TokenType == JsonTokenType.PropertyName && reader.GetString() is "rejectedLogRecords" or "rejected_log_records";
            if (isCount && reader.Read())
            {
                // A 64-bit number is written as a string.
                return long.TryParse(reader.ValueSpan, out var count) ? count : 0;
            }
        }

        return 0;
    }
}
