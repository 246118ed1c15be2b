using System.Text;
using static Citations.Testing.Protobuf;

namespace Citations.Sinks.Tests;

public sealed class OtlpSinkTests : SinkContract
{
    private readonly Receiver _collector = new();

    /// <summary>resource_logs, scope_logs, log_records.</summary>
    private IEnumerable<byte[]> LogRecords => _collector.Accepted.SelectMany(call => Fields(call.Body, 1, 2, 2));

    public override void Dispose()
    {
        _collector.Dispose();
        base.Dispose();
    }

    [Fact]
    public async Task Record_is_an_event_in_its_trace_and_the_cursor_waits_for_success()
    {
        _collector.Answer = _ => (_collector.Attempts.Count == 1 ? 503 : 200, []);
        await Fixture.AddAsync(SampleRecords.Full);

        await DeliverAsync(await SettingsAsync());

        var log = Assert.Single(LogRecords);
        Assert.Equal(SampleRecords.Full.TraceId, Convert.ToHexStringLower(Fields(log, 9).Single()));
        Assert.Equal("citations.record", Encoding.UTF8.GetString(Fields(log, 12).Single()));
        Assert.Contains("out_of_range", Fields(log, 6, 2, 1).Select(Encoding.UTF8.GetString));
        Assert.All(_collector.Attempts, call => Assert.Equal(("/v1/logs", "application/x-protobuf"), (call.Target, call.Headers["Content-Type"])));
    }

    [Theory]
    [InlineData("\n\u0007\b\u0001\u0012\u0003old", 1)]
    [InlineData("""{"partialSuccess":{"rejectedLogRecords":"1"}}""", 1)]
    [InlineData("\n\u0006\u0012\u0004slow", 0)]
    [InlineData("OK", 0)]
    public async Task Record_that_a_partial_success_rejects_is_set_aside_and_not_counted(string body, int rejected)
    {
        using var collector = new ScriptedUpstream();
        collector.Serve(call => call.RespondAsync(call.BodyText.Contains("r-000001") ? body : "", contentType: "application/x-protobuf"));
        await Fixture.AddAsync(Enumerable.Range(0, 4).Select(SampleRecords.Numbered));

        await using var sinks = await Fixture.StartSinkAsync("type=otlp", $"endpoint={collector.Url}");
        await sinks.DrainAsync(default);

        Assert.Equal((4 - rejected, rejected), sinks.Statuses.Select(status => (status.Delivered, status.SetAside)).Single());
    }

    private protected override Task<string[]> SettingsAsync() => Task.FromResult<string[]>(["type=otlp", $"endpoint={_collector.Url}"]);

    private protected override string[] UnreachableSettings(int closedPort) => ["type=otlp", $"endpoint=http://127.0.0.1:{closedPort}"];

    private protected override Task<List<CitationRecord>> ReceivedAsync() => Task.FromResult(LogRecords.Select(log => RecordJson.Deserialize(Fields(log, 5, 1).Single())).ToList());
}
