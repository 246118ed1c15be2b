using System.Net;
using Citations.Sinks.Journal;
using Citations.Sinks.SinkTypes;
using StandardWebhooks;

namespace Citations.Sinks.Tests;

public sealed class WebhookSinkTests : SinkContract
{
    private const string Secret = "whsec_c2VjcmV0IGZvciB0aGUgdGVzdHMgb25seSEh";
    private const string OldSecret = "b2xkIHNlY3JldCBmb3IgdGhlIHRlc3Rz";

    private readonly Receiver _receiver = new();

    public override void Dispose()
    {
        _receiver.Dispose();
        base.Dispose();
    }

    [Fact]
    public async Task Standard_Webhooks_library_accepts_the_signature_of_either_secret()
    {
        await Fixture.AddAsync(SampleRecords.Full);

        await DeliverAsync([.. await SettingsAsync(), $"previousSecret={OldSecret}", "headers.Authorization=Bearer t"]);

        var call = Assert.Single(_receiver.Accepted);
        var headers = new Microsoft.AspNetCore.Http.HeaderDictionary(call.Headers.ToDictionary(pair => pair.Key, pair => new Microsoft.Extensions.Primitives.StringValues(pair.Value)));
        Assert.All(new[] { Secret, OldSecret, "whsec_" + OldSecret }, secret => new StandardWebhook(secret, WebhookConfigurationOptions.StandardWebhooks).Verify(call.BodyText, headers));
        Assert.ThrowsAny<Exception>(() => new StandardWebhook(Secret, WebhookConfigurationOptions.StandardWebhooks).Verify(call.BodyText + " ", headers));
        Assert.Equal("Bearer t", call.Headers["Authorization"]);
    }

    [Theory]
    [InlineData(HttpStatusCode.InternalServerError)]
    [InlineData(HttpStatusCode.Unauthorized)]
    [InlineData(HttpStatusCode.NotFound)]
    [InlineData(HttpStatusCode.Found)]
    public async Task Failure_is_retried_with_the_same_message_id(HttpStatusCode status)
    {
        _receiver.Answer = _ => _receiver.Attempts.Count < 3 ? ((int)status, ["Location: /elsewhere"]) : (200, []);
        await Fixture.AddAsync(SampleRecords.Numbered(1));

        await DeliverAsync([.. await SettingsAsync(), "maxBackoff=10ms"]);

        Assert.Equal(3, _receiver.Attempts.Count);
        Assert.Single(_receiver.Attempts.DistinctBy(call => (call.Target, call.Headers["webhook-id"], call.BodyText)));
    }

    [Fact]
    public async Task Retry_after_reaches_the_delivery()
    {
        _receiver.Answer = _ => (429, ["Retry-After: 120"]);
        using var destination = new HttpDestination(new(_receiver.Url), new Dictionary<string, string>());

        var busy = await Assert.ThrowsAsync<SinkBusyException>(() => destination.PostAsync(default, "application/json", [], default));

        Assert.Equal(TimeSpan.FromMinutes(2), busy.RetryAfter);
    }

    [Fact]
    public async Task Refused_record_is_set_aside_and_can_be_sent_again()
    {
        _receiver.Answer = call => (call.BodyText.Contains("r-000003") ? 422 : 200, []);
        await Fixture.AddAsync(Enumerable.Range(1, 6).Select(SampleRecords.Numbered));
        await using var sinks = await Fixture.StartSinkAsync(await SettingsAsync());
        await sinks.DrainAsync(default);
        Assert.Equal((5, 1, false), sinks.Statuses.Select(status => (status.Delivered, status.SetAside, status.IsFailing)).Single());

        _receiver.Answer = _ => (200, []);
        Assert.Equal([("sink", 1L)], new JournalMaintenance(Fixture.Folder.Path).RequestResend("SINK"));

        await Eventually.True(() => sinks.Statuses.Single().SetAside == 0);
        Assert.Equal("124563", string.Concat(_receiver.WebhookRecords.Select(record => record.Id[^1])));
    }

    private protected override Task<string[]> SettingsAsync() => Task.FromResult<string[]>(["type=webhook", $"url={_receiver.Url}/hook", $"secret={Secret}"]);

    private protected override string[] UnreachableSettings(int closedPort) => ["type=webhook", $"url=http://127.0.0.1:{closedPort}"];

    private protected override Task<List<CitationRecord>> ReceivedAsync() => Task.FromResult(_receiver.WebhookRecords);
}
