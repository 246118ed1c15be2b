using System.Text;

namespace Citations.Yarp.Tests;

public class StoredResponseTests
{
    private const string Marked = "Tides rise.⟦cite¦doc1⟧ So.";
    private const string Linked = "Tides rise.[[1]](https://example.org/tides) So.";

    private static readonly string Request = Wire.Responses.Request(Wire.Declare("doc1", "Tides", "https://example.org/tides"));
    private static readonly string Stream = Wire.Responses.Stream("Tides rise.⟦ci", "te¦doc1⟧", " So.");

    [Theory]
    [InlineData("Authorization", "Bearer one", "Bearer one", Verdict.Resolved)]
    [InlineData("Authorization", "Bearer one", "Bearer two", Verdict.Unchecked)]
    [InlineData("x-goog-api-key", "one", "two", Verdict.Unchecked)]
    [InlineData("api-key", "one", "two", Verdict.Unchecked)]
    [InlineData("x-functions-key", "one", "two", Verdict.Unchecked)]
    [InlineData("?api_key", "one", "two", Verdict.Unchecked)]
    [InlineData("Idempotency-Key", "one", "two", Verdict.Resolved)]
    [InlineData("Cookie", "user=one", "user=two", Verdict.Unchecked)]
    [InlineData("?key", "one", "two", Verdict.Unchecked)]
    [InlineData("?key", "one", "one", Verdict.Resolved)]
    [InlineData("X-Session-Cookie", "one", "two", Verdict.Unchecked)]
    [InlineData("x-access-key-id", "one", "two", Verdict.Unchecked)]
    [InlineData("Cookie", "user=one", "user=two", Verdict.Unchecked, "X-Auth-Method")]
    [InlineData("Cookie", "user=one", "user=two", Verdict.Unchecked, "X-Tenant-Key")]
    [InlineData("Cookie", "balancer=one", "balancer=two", Verdict.Resolved, "Authorization")]
    [InlineData("x-portkey-trace-id", "one", "two", Verdict.Resolved, "Authorization")]
    public async Task Earlier_turn_is_found_only_with_its_credential(string name, string first, string second, Verdict verdict, string constant = "X-Title")
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe");
        proxy.Upstream.Serve(call => call.RespondAsync(Wire.Responses.Stream(call.BodyText.Contains("previous") ? "So.⟦cite¦a⟧" : "So.")));
        async Task AskAsync(string credential, string body) => await (await StreamingClient.SendAsync(proxy.Http, name[0] == '?'
            ? StreamingClient.Post($"{Wire.Responses.Path}{name}={credential}", body)
            : StreamingClient.Post(Wire.Responses.Path, body, (name, credential), (constant, "same")))).ReadToEndAsync();

        await AskAsync(first, $$"""{"input":{{Wire.Quote(Wire.Declare("a"))}}}""");
        await AskAsync(second, """{"input":"And?","previous_response_id":"resp_1"}""");

        Assert.Equal(verdict, Assert.Single(proxy.Journal.Records).Verdict);
    }

    [Theory]
    [InlineData(10, 100_000, false)]
    [InlineData(600_000, 10, true)]
    [InlineData(600_000, 100_000, true)]
    public async Task Answer_that_follows_a_long_history_is_kept_off_the_sockets_thread(int firstLength, int secondLength, bool mayTakeLong)
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe");
        var (call, client) = await proxy.OpenAsync(Wire.Responses, $$"""{"input":"{{new string('x', firstLength)}}"}""");
        await call.SendAsync(Stream);
        await call.EndAsync();
        await client.ReadToEndAsync();

        await proxy.OpenAsync(Wire.Responses, $$"""{"input":"{{new string('x', secondLength)}}","previous_response_id":"resp_1"}""");

        Assert.Equal(mayTakeLong, proxy.LastContext.Features.Get<Exchanges.ProxiedExchange>()!.MayTakeLong());
    }

    [Fact]
    public async Task Background_interaction_is_read_when_it_is_fetched_and_gives_the_same_record_each_time()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=links");
        var queued = InteractionsWire.Body().Replace("completed", "in_progress");
        proxy.Upstream.Serve(call => call.RespondAsync(call.Method == "GET" ? Wire.Interactions.Plain("So.⟦cite¦a⟧") : queued, contentType: "application/json"));
        await (await proxy.SendAsync(Wire.Interactions, Wire.Interactions.Request(Wire.Declare("a", url: "https://a.test"), ",\"background\":true"))).ReadToEndAsync();

        for (var fetch = 0; fetch < 2; fetch++)
        {
            var client = await (await StreamingClient.SendAsync(proxy.Http, new(HttpMethod.Get, Wire.Interactions.Path + "/v1_1"))).ReadToEndAsync();

            Assert.Equal("So.[[1]](https://a.test)", ClientView.Of(Wire.Interactions.Dialect, client.Bytes).Text);
        }

        Assert.Equal(Verdict.Resolved, Assert.Single(proxy.Journal.Records.DistinctBy(record => record.Id)).Verdict);
    }

    [Fact]
    public async Task Fetched_response_reads_like_the_original_and_makes_no_new_records()
    {
        await using var proxy = await StartAsync();

        var original = await ReadAsync(proxy.SendAsync(Wire.Responses, Request));
        var fetched = await ReadAsync(GetAsync(proxy, "/v1/responses/resp_1"));

        Assert.StartsWith(Linked, original.Text);
        Assert.Equal(original.Text, fetched.Text);
        Assert.Single(proxy.Journal.Records);
    }

    [Fact]
    public async Task Stream_that_resumes_inside_a_marker_goes_on_with_the_upstreams_numbers()
    {
        await using var proxy = await StartAsync();
        var original = await ReadAsync(proxy.SendAsync(Wire.Responses, Request));

        var resumed = await (await GetAsync(proxy, "/v1/responses/resp_1?stream=true&starting_after=3")).ReadToEndAsync();

        var events = resumed.Text.Split("\n\n", StringSplitOptions.RemoveEmptyEntries).Select(text => System.Text.Json.Nodes.JsonNode.Parse(text.Split("data: ")[1])!).ToList();
        Assert.Equal(original.Events.Where(data => (int)data["sequence_number"]! > 3).Select(data => data.ToJsonString()), events.Select(data => data.ToJsonString()));
        Assert.Equal((4, 903), ((int)events[0]["sequence_number"]!, (int)events[^1]["sequence_number"]!));
        Assert.Single(proxy.Journal.Records);
    }

    [Fact]
    public async Task Background_response_gives_the_same_record_however_often_it_is_fetched()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe");
        var finished = Wire.Responses.Plain(Marked).Replace("\"object\"", "\"background\":true,\"object\"");
        proxy.Upstream.Serve(call => call.RespondAsync(call.Method == "GET" ? finished : """{"id":"resp_1","object":"response","background":true,"status":"queued","output":[]}""", contentType: "application/json"));

        await ReadAsync(proxy.SendAsync(Wire.Responses, Request));
        await ReadAsync(GetAsync(proxy, "/v1/responses/resp_1"));
        await ReadAsync(GetAsync(proxy, "/v1/responses/resp_1"));

        Assert.Equal("Tides", proxy.Journal.Records.DistinctBy(record => record.Id).Single().Title);
    }

    private static async Task<ProxyFixture> StartAsync()
    {
        var proxy = await ProxyFixture.StartAsync("Mode=links");
        proxy.Upstream.Serve(call => call.Target switch
        {
            "/v1/responses" or "/v1/responses/resp_1?stream=true" => call.RespondAsync(Stream),
            "/v1/responses/resp_1" => call.RespondAsync(Wire.Responses.Plain(Marked), contentType: "application/json"),
            _ => call.RespondAsync(Encoding.UTF8.GetBytes(call.Target), 404),
        });
        return proxy;
    }

    private static Task<StreamingClient> GetAsync(ProxyFixture proxy, string target) => StreamingClient.SendAsync(proxy.Http, new(HttpMethod.Get, target));

    private static async Task<ClientView> ReadAsync(Task<StreamingClient> sending) => ClientView.Of(Wire.Responses.Dialect, (await (await sending).ReadToEndAsync()).Bytes);
}
