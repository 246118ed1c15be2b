using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Citations.Core.Records;

namespace Citations.Sinks.SinkTypes.Webhook;

/// <summary>Posts each batch as one message, signed as Standard Webhooks specifies.</summary>
internal sealed class WebhookSink(HttpDestination destination, IReadOnlyList<byte[]> keys) : ICitationSink, IDisposable
{
    public async Task WriteAsync(IReadOnlyList<CitationRecord> records, CancellationToken cancellationToken)
    {
        // The same batch gets the same id and body each time. Only the timestamp, and so the signature, is new.
        var id = "msg_" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', records.Select(record => record.Id)))), 0, 16);
        var timestamp = $"{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}";
        var body = WriteBody(records);
        var headers = new Dictionary<string, string> { ["webhook-id"] = id, ["webhook-timestamp"] = timestamp };
        if (keys.Count > 0)
        {
            byte[] signed = [.. Encoding.UTF8.GetBytes($"{id}.{timestamp}."), .. body.Span];
            headers["webhook-signature"] = string.Join(' ', keys.Select(key => "v1," + Convert.ToBase64String(HMACSHA256.HashData(key, signed))));
        }

        using var answer = await destination.PostAsync(body, "application/json", headers, cancellationToken);
    }

    public void Dispose() => destination.Dispose();

    private static ReadOnlyMemory<byte> WriteBody(IReadOnlyList<CitationRecord> records)
    {
        var body = new System.Buffers.ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(body))
        {
            json.WriteStartObject();
            json.WriteString("type", "citations.recorded");
            json.WriteString("timestamp", UtcTimeConverter.Format(records[^1].CreatedAt));
            json.WriteStartArray("data");
            foreach (var record in records)
            {
                json.WriteRawValue(RecordJson.Serialize(record), skipInputValidation: true);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        return body.WrittenMemory;
    }
}
