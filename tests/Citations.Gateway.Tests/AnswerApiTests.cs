using System.Net;
using System.Text.Json.Nodes;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>From a request's headers and body to what the API says of its answer.</summary>
public sealed class AnswerApiTests : IAsyncDisposable
{
    private const string Sources = """
        Source 1:
        Title: Descaling
        Descale the kettle with citric acid once a month.

        Source 2:
        Title: Warranty
        The warranty lasts two years from the day of sale.
        """;

    private const string Prompt = $"Cite the sources like this: [1].\n\n{Sources}";
    private const string Transcript = ", record: { transcript: true }";

    private readonly ScriptedUpstream _provider = new();
    private GatewayFixture _gateway = null!;
    private UpstreamCall _lastCall = null!;

    public async ValueTask DisposeAsync()
    {
        await (_gateway?.DisposeAsync() ?? default);
        _provider.Dispose();
    }

    [Theory]
    [InlineData("anthropic")]
    [InlineData("openai-responses")]
    [InlineData("openai-chat")]
    [InlineData("gemini")]
    [InlineData("cohere")]
    public async Task Exchange_has_its_question_its_answer_as_delivered_and_every_source(string dialect)
    {
        var wire = Wire.For(dialect);
        await StartAsync(Transcript + ", markers: { inferred: edit }");

        var exchange = await AskAsync("😀 It lasts two years[2], or five[2]. It is blue [7].", wire.Request(Prompt), wire);

        Assert.Equal(("Why?", "😀 It lasts two years, or five. It is blue [7]."), ((string?)exchange["question"], (string?)exchange["answer"]));
        Assert.Equal(
            """[{"reference_id":"1","title":"Descaling","cited":0},{"reference_id":"2","title":"Warranty","cited":2}]""", exchange["sources"]!.ToJsonString());
        Assert.Equal(["Warranty", "Descaling"], await ColumnAsync("sources", "title"));
    }

    [Theory]
    [InlineData("", "Descaling")]
    [InlineData(", record: { content: none }", null)]
    public async Task Text_is_kept_only_where_the_route_says_so(string settings, string? title)
    {
        await StartAsync(settings);

        var exchange = await AskAsync("It lasts two years [2].");

        Assert.Equal((null, null, title), ((string?)exchange["question"], (string?)exchange["answer"], (string?)exchange["sources"]![0]!["title"]));
        Assert.Equal([0, 1], exchange["sources"]!.AsArray().Select(source => (int)source!["cited"]!));
    }

    [Fact]
    public async Task Labels_come_from_the_route_its_headers_and_the_request_and_bad_ones_are_noted()
    {
        await StartAsync(", record: { labels: { team: a }, labelHeaders: { user: X-User, chat: X-Chat } }");
        var labels = $"team=b, user=other,prompt = v%202%2C%C3%A9;ttl=1,oops,long={new string('x', 257)},{string.Join(',', Enumerable.Range(0, 20).Select(n => $"k{n}=v"))}";

        var exchange = await AskAsync("It lasts two years [2].", headers: [("Citations-Labels", labels), ("X-User", "u1")]);

        var record = Assert.Single(await _gateway.RecordsAsync("label.user=u1"));
        Assert.Equal(("a", "u1", "v 2,é", 17), (record.Labels!["team"], record.Labels["user"], record.Labels["prompt"], record.Labels.Count));
        Assert.StartsWith("8 of the request's labels were left out.", (string?)exchange["notes"]![0]);
        Assert.Equal((false, "u1"), (_lastCall.Headers.ContainsKey("Citations-Labels"), _lastCall.Headers["X-User"]));
        Assert.Equal(["v 2,é"], await ColumnAsync("quality?by=label.prompt", "key"));
        Assert.DoesNotContain("u1", await _gateway.Admin.GetStringAsync("/metrics"));
    }

    [Fact]
    public async Task Answers_are_listed_compared_and_paged()
    {
        await StartAsync(Transcript);
        string[] answers = ["The warranty lasts two years [2].", "The warranty lasts five years [2]. It is blue [7].", "I do not know."];
        var ids = await answers.ToAsyncEnumerable().Select(async (string answer, CancellationToken _) => $"{(await AskAsync(answer))["id"]}").ToListAsync();

        var first = await GetAsync("exchanges?limit=2");

        Assert.Equal(ids.Order(), (await ColumnAsync("exchanges?limit=2", "id")).Concat(await ColumnAsync($"exchanges?cursor={first["next_cursor"]}", "id")).Order());
        Assert.Equal([ids[1]], await ColumnAsync("exchanges?problem=true&q=blue&route=strip&model=gpt-test&since=2000-01-01", "id"));
        Assert.Equal([ids[2]], await ColumnAsync("exchanges?has_sources=true&cited=false&source=Warranty", "id"));
        Assert.Equal(["7", "2"], await ColumnAsync("citations?answer.q=blue&answer.problem=true", "reference_id"));
        Assert.Equal(
            """{"key":"gpt-test","answers":3,"answers_with_sources":3,"answers_cited":2,"answers_with_problem":1,"citations":3,"wrong":1,"unsupported":1,"unchecked":0}""",
            (await GetAsync("quality?by=model"))["data"]![0]!.ToJsonString());
        Assert.Equal("""[{"title":"Descaling","supplied":3,"cited":0,"wrong":0,"unsupported":0}]""", (await GetAsync("sources?cited=false"))["data"]!.ToJsonString());
    }

    [Theory]
    [InlineData("quality?by=modle", "Did you mean \"model")]
    [InlineData("quality?by=label.", "is not allowed")]
    [InlineData("exchanges?problem=maybe", "is not allowed")]
    [InlineData("exchanges?cursor=7", "not a value that the gateway gave out")]
    [InlineData("sources?verdict=mismatch", "is not a parameter")]
    public async Task Bad_parameter_is_explained(string path, string explanation)
    {
        await StartAsync("");

        using var response = await _gateway.Admin.GetAsync($"/v1/{path}");

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(explanation, (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"]);
    }

    [Theory]
    [InlineData("transcript: true, content: none", "record.content is none")]
    [InlineData("labelHeaders: { user: Authorization }", "carries a credential")]
    [InlineData("labelHeaders: { user: 'X User' }", "is not the name of a header")]
    public async Task Check_refuses_what_cannot_be_kept(string record, string explanation)
    {
        using var folder = new TemporaryFolder();

        var result = await CommandResult.OfAsync(["check", "-c", folder.Write("g.yaml", GatewayFixture.RoutePerMode("http://a.test", $", record: {{ {record} }}"))]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(explanation, result.Error);
    }

    private async Task StartAsync(string settings) => _gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url, settings));

    private async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await _gateway.Admin.GetStringAsync($"/v1/{path}"))!;

    private async Task<IEnumerable<string>> ColumnAsync(string path, string name) => (await GetAsync(path))["data"]!.AsArray().Select(row => $"{row![name]}");

    /// <summary>Returns the exchange, which can be read as soon as the response has been.</summary>
    private async Task<JsonNode> AskAsync(string answer, string? request = null, Wire? wire = null, (string, string)[]? headers = null)
    {
        wire ??= Wire.Chat;
        var sending = StreamingClient.SendAsync(_gateway.Proxy, StreamingClient.Post($"/strip{wire.Path}", request ?? wire.Request(Prompt), headers ?? []));
        await (_lastCall = await _provider.NextAsync()).RespondAsync(wire.Stream(answer));
        using var client = await (await sending).ReadToEndAsync();
        return await GetAsync($"exchanges/{client.ExchangeId}");
    }
}
