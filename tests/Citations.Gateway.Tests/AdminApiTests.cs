using System.Net;
using System.Text.Json.Nodes;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

public sealed class AdminApiTests : IDisposable
{
    private readonly MockProvider _provider = new MockProvider().Answer("/v1/chat/completions", Wire.Chat.Stream("One.⟦cite¦a⟧ Two.⟦cite¦b⟧ Three.⟦cite¦c⟧"));

    public void Dispose() => _provider.Dispose();

    [Fact]
    public async Task Records_come_in_pages_newest_first()
    {
        await using var gateway = await StartWithRecordsAsync();

        var first = JsonNode.Parse(await gateway.Admin.GetStringAsync("/v1/citations?limit=2"))!;
        var second = JsonNode.Parse(await gateway.Admin.GetStringAsync($"/v1/citations?limit=2&cursor={first["next_cursor"]}"))!;

        Assert.Equal(["c", "b", "a"], first["data"]!.AsArray().Concat(second["data"]!.AsArray()).Select(record => (string?)record!["reference_id"]));
        Assert.EndsWith("\"next_cursor\":null}", second.ToJsonString());
        Assert.Equal("b", Assert.Single(await gateway.RecordsAsync("q=two&verdict=UNKNOWN_SOURCE&route=strip&since=2020-01-01T00:00:00.123456789Z")).ReferenceId);
    }

    [Theory]
    [InlineData("limit=1001", "limit:")]
    [InlineData("verdict=mismach", "Did you mean \"mismatch\"?")]
    [InlineData("rout=x", "Did you mean \"route\"?")]
    [InlineData("since=01/02/2030", "RFC 3339")]
    [InlineData("cursor=abc", "cursor:")]
    [InlineData("route=a&route=b", "more than once")]
    public async Task Bad_parameter_is_a_problem_that_names_it(string query, string detail)
    {
        await using var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url));

        using var response = await gateway.Admin.GetAsync($"/v1/citations?{query}");

        Assert.Equal((HttpStatusCode.BadRequest, "application/problem+json"), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        Assert.Contains(detail, (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"]);
    }

    [Theory]
    [InlineData("", "Host", "localhost:1", HttpStatusCode.OK)]
    [InlineData("", "Host", "rebound.test", HttpStatusCode.Forbidden)]
    [InlineData("", "Origin", "https://page.test", HttpStatusCode.Forbidden)]
    [InlineData("", "Origin", "null", HttpStatusCode.Forbidden)]
    [InlineData("s3cret", "Authorization", "Bearer s3cret", HttpStatusCode.OK)]
    [InlineData("s3cret", "Authorization", "Bearer s3cre", HttpStatusCode.Unauthorized)]
    [InlineData("s3cret", "Accept", "*/*", HttpStatusCode.Unauthorized)]
    public async Task Only_the_token_or_a_local_program_reads_records(string token, string header, string value, HttpStatusCode expected)
    {
        await using var gateway = await GatewayFixture.StartAsync($"admin: {{ token: \"{token}\" }}\n" + GatewayFixture.RoutePerMode(_provider.Url));

        using var response = await gateway.Admin.SendAsync(new(HttpMethod.Get, "/v1/citations") { Headers = { { header, value } } });

        Assert.Equal(expected, response.StatusCode);
        Assert.Contains("\"ok\"", await gateway.Admin.GetStringAsync("/healthz"));
    }

    [Fact]
    public async Task Posted_citation_gets_a_permanent_link_with_its_quote_and_pages_unchanged()
    {
        await using var gateway = await StartWithRecordsAsync();
        var citation = Documents.PageCitation(new string('é', 100_000), 1, 2);

        using var created = await gateway.Admin.SendAsync(StreamingClient.Post("/v1/citations", citation[..^1] + ""","source_site":"blog.test","context_note":"why"}"""));

        Assert.Equal(HttpStatusCode.Created, created.StatusCode);
        var record = RecordJson.Deserialize(await gateway.Admin.GetByteArrayAsync(created.Headers.Location));
        Assert.Equal((100_000, 1, "blog.test", "why", citation), (record.CitedText!.Length, record.StartPageNumber, record.SourceSite, record.ContextNote, record.Native));
        Assert.Equal(record, RecordJson.Deserialize(await created.Content.ReadAsByteArrayAsync()));
    }

    [Theory]
    [InlineData("[1", "one JSON object")]
    [InlineData("""{"type":"page_locaton"}""", "Did you mean \"page_location\"?")]
    [InlineData("""{"type":"page_location","cited_text":"q","document_index":0,"start_page_number":0,"end_page_number":1}""", "whole numbers from 1")]
    [InlineData("""{"type":"web_search_result_location","source_site":7}""", "source_site: must be a string. cited_text: is required, as a string. url: is required")]
    public async Task Posted_citation_with_a_problem_is_refused(string body, string detail)
    {
        await using var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url));

        using var response = await gateway.Admin.SendAsync(StreamingClient.Post("/v1/citations", body));

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(detail, (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"]);
        Assert.Empty(await gateway.RecordsAsync());
    }

    [Theory]
    [InlineData("/v1/citations/nothing")]
    [InlineData("/v1/exchanges/nothing")]
    [InlineData("/v2")]
    public async Task What_is_not_there_is_a_404_problem(string path)
    {
        await using var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url));

        using var response = await gateway.Admin.GetAsync(path);

        Assert.Equal((HttpStatusCode.NotFound, "application/problem+json"), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
    }

    [Fact]
    public async Task Exchange_has_its_outcome_and_counts()
    {
        await using var gateway = await StartWithRecordsAsync();

        var exchange = JsonNode.Parse(await gateway.Admin.GetStringAsync($"/v1/exchanges/{(await gateway.RecordsAsync())[0].ExchangeId}"))!;

        Assert.Equal(("completed", "gpt-test"), ((string?)exchange["outcome"], (string?)exchange["model"]));
        Assert.Equal("""{"records":3,"cited":3,"consulted":0,"verdicts":{"unknown_source":3}}""", exchange["counts"]!.ToJsonString());
    }

    [Fact]
    public async Task Stream_starts_at_the_present_and_resumes_after_an_event()
    {
        await using var gateway = await StartWithRecordsAsync();
        using var live = await StreamingClient.SendAsync(gateway.Admin, new(HttpMethod.Get, "/v1/citations/stream?q=three"));
        using var resumed = await StreamingClient.SendAsync(gateway.Admin, new(HttpMethod.Get, "/v1/citations/stream") { Headers = { { "Last-Event-ID", "2" } } });

        await gateway.PostAsync("/links/v1/chat/completions", Wire.Chat.Request());
        await live.ReadUntilAsync("Three.");
        await resumed.ReadUntilAsync("id: 6");

        Assert.Equal(["id: 6"], live.Text.Split('\n').Where(line => line.StartsWith("id:", StringComparison.Ordinal)));
        Assert.Equal(["id: 3", "id: 4", "id: 5", "id: 6"], resumed.Text.Split('\n').Where(line => line.StartsWith("id:", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Stream_sends_each_record_without_waiting_for_a_keep_alive()
    {
        await using var gateway = await StartWithRecordsAsync();
        using var live = await StreamingClient.SendAsync(gateway.Admin, new(HttpMethod.Get, "/v1/citations/stream"));

        foreach (var last in new[] { "id: 6", "id: 9" })
        {
            await gateway.PostAsync("/links/v1/chat/completions", Wire.Chat.Request());
            await live.ReadUntilAsync(last);
        }

        Assert.DoesNotContain(": keep-alive", live.Text[live.Text.IndexOf("id: 4", StringComparison.Ordinal)..]);
    }

    [Fact]
    public async Task Export_has_every_record_and_no_cell_can_be_a_formula()
    {
        string[] notes = ["=1+1", " +1", "-1", "@SUM(A1)", "\t=1", "＝1", "a \"b\",\r\n=c"];
        await using var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url));
        _provider.Answer("/v1/messages", AnthropicWire.Message([.. Enumerable.Range(0, 450).Select(n => AnthropicWire.TextBlock("A", AnthropicWire.WebCitation("https://a.test", notes[n % 7])))]));
        await gateway.PostAsync("/observe/v1/messages", "{}");

        var lines = (await gateway.Admin.GetStringAsync("/v1/citations/export")).TrimEnd().Split('\n');
        using var csv = new Microsoft.VisualBasic.FileIO.TextFieldParser(await gateway.Admin.GetStreamAsync("/v1/citations/export?format=csv")) { Delimiters = [","], TrimWhiteSpace = false };
        var title = Array.IndexOf(csv.ReadFields()!, "title");
        var titles = Enumerable.Range(0, 450).Select(_ => csv.ReadFields()![title]).ToList();

        Assert.Equal((await gateway.RecordsAsync()).Select(SampleRecords.Json), lines);
        Assert.Equal([.. notes[..6].Select(note => "'" + note), notes[6]], titles[..7]);
        Assert.True(csv.EndOfData);
    }

    [Fact]
    public async Task OpenAPI_describes_the_routes_fields_and_filters_that_exist()
    {
        await using var gateway = await StartWithRecordsAsync();
        var api = JsonNode.Parse(await gateway.Admin.GetStringAsync("/openapi.json"))!;
        string[] otherFilters = ["since", "until", "labels", "q", "problem", "wrong", "source", "answered", "answer.q", "answer.problem", "answer.source"];
        static IEnumerable<string> Keys(JsonNode? node) => node!.AsObject().Select(pair => pair.Key).Order();

        Assert.Equal(gateway.AdminPaths.Where(path => path.StartsWith("/v1", StringComparison.Ordinal)).Distinct().Order(), Keys(api["paths"]).Where(path => path.StartsWith("/v1", StringComparison.Ordinal)));
        Assert.Equal(Sinks.Queries.CitationColumns.All.Select(column => column.Name).Order(), Keys(api["components"]!["schemas"]!["Citation"]!["properties"]));
        Assert.Equal(Sinks.Queries.CitationQuery.FilterColumns.Concat(otherFilters).Order(), Keys(api["components"]!["parameters"]));
        Assert.Equal(Keys(JsonNode.Parse(await gateway.Admin.GetStringAsync("/v1/stats"))), Keys(api["components"]!["schemas"]!["Stats"]!["properties"]));
        _provider.Answer("/v1/messages", AnthropicWire.Message(AnthropicWire.TextBlock("A", AnthropicWire.WebCitation("https://a.test"))));
        await gateway.PostAsync("/observe/v1/messages", "{}");
        foreach (var (path, schema) in new[] { ("exchanges", "ListedExchange"), ("quality", "Quality"), ("sources", "RankedSource") })
        {
            var row = JsonNode.Parse(await gateway.Admin.GetStringAsync($"/v1/{path}"))!["data"]![0];
            Assert.Empty(Keys(row).Except(Keys(api["components"]!["schemas"]![schema]!["properties"])));
        }
    }

    [Fact]
    public async Task Proxy_port_exposes_none_of_it()
    {
        await using var gateway = await StartWithRecordsAsync();

        foreach (var path in new[] { "/", "/v1/citations", "/healthz", "/metrics" })
        {
            Assert.Equal(HttpStatusCode.NotFound, (await gateway.Proxy.GetAsync(path)).StatusCode);
        }
    }

    private async Task<GatewayFixture> StartWithRecordsAsync()
    {
        var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url));
        await gateway.PostAsync("/strip/v1/chat/completions", Wire.Chat.Request());
        return gateway;
    }
}
