using System.Collections.Concurrent;
using Citations.Gateway.Tests.Support;
using Microsoft.Data.Sqlite;

[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace Citations.Gateway.Tests;

public sealed class DurabilityTests(PostgresServer postgres) : IDisposable
{
    private static readonly string[] Deltas = ["One.⟦cite¦a⟧", " Two.⟦cite¦nobody⟧", " Three.[[3]](https://c.test)"];
    private static readonly string Request = Wire.Chat.Request(Wire.Declare("a", "Alpha", "https://a.test"));

    private readonly TemporaryFolder _folder = new();
    private readonly ScriptedUpstream _provider = new();
    private readonly Receiver _webhook = new();

    private string WithWebhook => GatewayFixture.RoutePerMode(_provider.Url) + $"sinks: {{ audit: {{ type: webhook, url: \"{_webhook.Url}\" }} }}";

    public void Dispose()
    {
        _webhook.Dispose();
        _provider.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Every_finished_response_has_its_records_at_the_sink_after_several_kills()
    {
        var (random, finished) = (new Random(4), new ConcurrentBag<string>());
        _webhook.Answer = _ => (503, []);
        _provider.Serve(call => call.Target.EndsWith("plain", StringComparison.Ordinal) ? call.RespondAsync(Wire.Chat.Plain(string.Concat(Deltas))) : call.RespondAsync(Wire.Chat.Stream(Deltas)));
        for (var round = 0; round < 5; round++)
        {
            await using var doomed = await GatewayProcess.ServeAsync(_folder, WithWebhook);
            var (enough, killAt) = (new TaskCompletionSource(), finished.Count + random.Next(100, 300));
            var clients = Task.WhenAll(Enumerable.Range(0, 8).Select(client => AskUntilItFailsAsync(doomed, client, id =>
            {
                finished.Add(id);
                _ = finished.Count >= killAt && enough.TrySetResult();
            })));

            await enough.Task.WaitAsync(Eventually.Deadline);
            await doomed.KillAsync();
            await clients;
        }

        Assert.Empty(_webhook.Accepted);
        _webhook.Answer = _ => (200, []);
        await using var survivor = await GatewayProcess.ServeAsync(_folder, WithWebhook);
        await Eventually.True(async () => (await survivor.Admin.GetStringAsync("/healthz")).Contains("\"backlog\":0"));

        var delivered = _webhook.WebhookRecords.ToLookup(record => record.ExchangeId);
        Assert.All(finished, id => Assert.Equal(3, delivered[id].DistinctBy(record => record.Id).Count()));
    }

    [Fact]
    public async Task Second_process_on_one_data_folder_is_refused()
    {
        await using var first = await GatewayProcess.ServeAsync(_folder, WithWebhook);

        var second = await CommandResult.OfAsync(["serve", "--upstream", _provider.Url], GatewayFixture.OnFreePorts(_folder));

        Assert.Equal((1, $"{_folder.PathTo("data")}: another process is using this data folder. Give each gateway its own."), (second.ExitCode, second.Error.TrimEnd()));
    }

    [Fact]
    public async Task Resend_reaches_a_running_gateway()
    {
        _webhook.Answer = call => (call.BodyText.Contains("nobody") ? 400 : 200, []);
        var deltas = Deltas;
        _provider.Serve(call => call.RespondAsync(Wire.Chat.Stream(deltas)));
        await using var gateway = await GatewayProcess.ServeAsync(_folder, WithWebhook);
        await (await gateway.SendAsync("/strip/chat/completions", Request)).ReadToEndAsync();
        await Eventually.True(async () => (await gateway.Admin.GetStringAsync("/healthz")).Contains("\"set_aside\":1"));

        // The gateway retries the record by itself until the sink has taken a later one. Only then is a resend what sends it.
        deltas = Deltas[..1];
        await (await gateway.SendAsync("/strip/chat/completions", Request)).ReadToEndAsync();
        using var journal = new SqliteConnection($"Data Source={_folder.PathTo("data/journal.db")};Pooling=false");
        journal.Open();
        using var waitsToBeAsked = new SqliteCommand("SELECT count(*) FROM set_aside WHERE resend = 0", journal);
        await Eventually.True(() => waitsToBeAsked.ExecuteScalar() is 1L);
        _webhook.Answer = _ => (200, []);

        var result = await CommandResult.OfAsync(["resend", "--data", _folder.PathTo("data")]);

        Assert.Equal("audit: 1 to be sent again.", result.Output.TrimEnd());
        await Eventually.True(() => _webhook.WebhookRecords.Count == 4);
    }

    [Fact]
    public async Task Traffic_flows_while_the_journal_is_locked_and_health_says_so()
    {
        _provider.Serve(call => call.RespondAsync(Wire.Chat.Stream(Deltas)));
        await using var gateway = await GatewayFixture.StartAsync(WithWebhook);
        using var other = new SqliteConnection($"Data Source={gateway.Folder.PathTo("data/journal.db")};Pooling=false");
        other.Open();

        using (other.BeginTransaction())
        {
            Assert.Equal("One. Two. Three.", ClientView.Of("openai-chat", (await gateway.PostAsync("/strip/chat/completions", Request)).Bytes).Text);
            await Eventually.True(async () => (await gateway.Admin.GetStringAsync("/healthz")).Contains("database is locked"));
            Assert.Contains("degraded", await gateway.Admin.GetStringAsync("/healthz"));
        }

        await Eventually.True(() => _webhook.WebhookRecords.Count >= 3);
    }

    [Fact]
    public async Task Two_gateways_on_one_PostgreSQL_show_the_same_board_without_duplicates()
    {
        _provider.Serve(call => call.RespondAsync(Wire.Chat.Stream(Deltas)));
        var yaml = GatewayFixture.RoutePerMode(_provider.Url) + $"sinks: {{ fleet: {{ type: postgres, query: true, connectionString: \"{await postgres.CreateDatabaseAsync()}\" }} }}";
        using var otherFolder = new TemporaryFolder();
        var replicas = await Task.WhenAll(GatewayProcess.ServeAsync(_folder, yaml), GatewayProcess.ServeAsync(otherFolder, yaml));
        await using var first = replicas[0];
        await using var second = replicas[1];

        var answers = await Task.WhenAll(Enumerable.Range(0, 40).Select(async n => await (await replicas[n % 2].SendAsync("/links/chat/completions", Request)).ReadToEndAsync()));
        await Eventually.True(async () => (await GatewayFixture.RecordsAsync(first.Admin)).Count >= 120);

        var records = await GatewayFixture.RecordsAsync(second.Admin);
        Assert.Equal((120, 120), (records.Count, records.DistinctBy(record => (record.ExchangeId, record.MarkerStart)).Count()));
        foreach (var path in new[] { "/v1/citations?limit=1000", "/v1/stats", $"/v1/exchanges/{answers[1].ExchangeId}" })
        {
            Assert.Equal(await second.Admin.GetStringAsync(path), await first.Admin.GetStringAsync(path));
        }
    }

    /// <summary>Like an SDK, it takes the last event as the end and does not wait for the body to close.</summary>
    private static async Task AskUntilItFailsAsync(GatewayProcess gateway, int client, Action<string> onFinished)
    {
        var isPlain = client % 4 >= 2;
        try
        {
            while (true)
            {
                using var answer = await gateway.SendAsync($"/{(client % 2 == 0 ? "observe" : "links")}/chat/completions{(isPlain ? "?plain" : "")}", Request);
                await answer.ReadUntilAsync(isPlain ? "\"stop\"}]}" : "[DONE]");
                onFinished(answer.ExchangeId);
            }
        }
        catch (Exception error) when (error is HttpRequestException or IOException)
        {
            // The gateway has been killed.
        }
    }
}
