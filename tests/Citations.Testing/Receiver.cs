using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Citations.Core.Records;

namespace Citations.Testing;

/// <summary>An HTTP server that answers every request as it is told to, and keeps the ones that it accepted.</summary>
public sealed class Receiver : IDisposable
{
    private readonly ScriptedUpstream _server = new();

    public Receiver() => _server.Serve(async call =>
    {
        Attempts.Enqueue(call);
        var (status, headers) = Answer(call);
        if (status == 200)
        {
            Accepted.Enqueue(call);
        }

        await call.RespondAsync("", status, "text/plain", headers);
    });

    public string Url => _server.Url;

    public Func<UpstreamCall, (int Status, string[] Headers)> Answer { get; set; } = _ => (200, []);

    public ConcurrentQueue<UpstreamCall> Attempts { get; } = [];

    public ConcurrentQueue<UpstreamCall> Accepted { get; } = [];

    public List<CitationRecord> WebhookRecords =>
        [.. Accepted.SelectMany(call => JsonElement.Parse(call.Body).GetProperty("data").EnumerateArray()).Select(record => RecordJson.Deserialize(Encoding.UTF8.GetBytes(record.GetRawText())))];

    public void Dispose() => _server.Dispose();
}
