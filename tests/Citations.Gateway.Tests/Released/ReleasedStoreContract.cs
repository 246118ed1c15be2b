using System.Text.Json.Nodes;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests.Released;

/// <summary>What has to hold for each database that the release wrote. Both have the same rows.</summary>
public abstract class ReleasedStoreContract : IDisposable
{
    private readonly ScriptedUpstream _provider = new();

    protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        _provider.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Every_record_and_exchange_comes_back_whole()
    {
        await using var gateway = await ServeAsync(await RestoreAsync());

        var exported = await gateway.Admin.GetStringAsync("/v1/citations/export");

        Kept.StoredRecords(ReleasedFiles.Records, ReleasedFiles.ParseLines(exported));
        Kept.StoredRecords(ReleasedFiles.Records, await ListAsync(gateway));
        foreach (var record in ReleasedFiles.Records)
        {
            Kept.StoredRecord(record, await GetAsync(gateway, $"/v1/citations/{record["id"]}"));
        }

        foreach (var exchange in ReleasedFiles.Lines("exchanges.jsonl"))
        {
            Kept.Fields(exchange, await GetAsync(gateway, $"/v1/exchanges/{exchange["id"]}"));
            var listed = Assert.Single((await GetAsync(gateway, "/v1/exchanges?limit=1000")).Items("data"), row => row.Field("id") == exchange.Field("id"));
            Assert.Equal((int)exchange["counts"]!["cited"]!, (int)listed["citations"]!);
        }
    }

    [Fact]
    public async Task Filters_searches_and_cursors_find_what_they_found()
    {
        var ids = ReleasedFiles.Records.ConvertAll(record => record.Field("id"));
        await using var gateway = await ServeAsync(await RestoreAsync());

        await Assert.AllAsync(ReleasedFiles.Lines("queries.jsonl"), async released =>
        {
            var page = await GetAsync(gateway, $"/v1/citations?{released["query"]}");

            var found = page.Items("data").Select(record => ids.IndexOf(record.Field("id")));
            Assert.Equal(released.Items("records").Select(index => (int)index), found);
            Assert.Equal((string?)released["next_cursor"], (string?)page["next_cursor"]);
        });
    }

    [Fact]
    public async Task New_records_follow_the_old_ones_and_all_outlast_a_restart()
    {
        var (settings, released) = (await RestoreAsync(), ReleasedFiles.Records);
        List<JsonNode> added;
        await using (var first = await ServeAsync(settings))
        {
            var exchange = await AddExchangeAsync(first);
            added = await ListAsync(first, $"exchange_id={exchange}");
        }

        await using var gateway = await ServeAsync(settings);

        Assert.Equal("Fresh words.", Assert.Single(added).Field("claim_text"));
        Kept.StoredRecords([.. released, .. added], await ListAsync(gateway));
        Kept.StoredRecords(added, await ListAsync(gateway, "q=fresh&verdict=resolved"));
    }

    private protected static async Task<JsonNode> GetAsync(GatewayProcess gateway, string path) =>
        JsonNode.Parse(await gateway.Admin.GetStringAsync(path))!;

    private protected static async Task<List<JsonNode>> ListAsync(GatewayProcess gateway, string query = "") =>
        (await GetAsync(gateway, $"/v1/citations?order=oldest&limit=1000&{query}")).Items("data");

    /// <summary>Puts a copy of the database in place, and returns the settings that make a gateway read it.</summary>
    protected abstract Task<string> RestoreAsync();

    // With the default retention, the fixture's records would be pruned for their age.
    private protected Task<GatewayProcess> ServeAsync(string settings) =>
        GatewayProcess.ServeAsync(Folder, $"retention: 36500d\n{GatewayFixture.RoutePerMode(_provider.Url)}{settings}");

    /// <summary>Returns the id of a new exchange with one record, once both can be read.</summary>
    private protected async Task<string> AddExchangeAsync(GatewayProcess gateway)
    {
        var sending = gateway.SendAsync($"/observe{Wire.Chat.Path}", Wire.Chat.Request(Wire.Declare("a")));
        await (await _provider.NextAsync()).RespondAsync(Wire.Chat.Stream("Fresh words.⟦cite¦a⟧"));
        using var client = await (await sending).ReadToEndAsync();
        await Eventually.True(async () =>
        {
            using var response = await gateway.Admin.GetAsync($"/v1/exchanges/{client.ExchangeId}");
            var exchange = JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
            return exchange["outcome"] is not null && (int)exchange["counts"]!["records"]! == 1;
        });
        return client.ExchangeId;
    }
}
