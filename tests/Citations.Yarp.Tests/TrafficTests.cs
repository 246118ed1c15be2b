using System.Net.Sockets;
using System.Text;
using Citations.Yarp.Routes;

namespace Citations.Yarp.Tests;

public class TrafficTests
{
    [Theory]
    [InlineData(102_400, true, 200)]
    [InlineData(102_401, true, 413)]
    [InlineData(31_000_000, true, 413)]
    [InlineData(31_000_000, false, 413)]
    public async Task Body_limit_counts_only_the_body_and_is_heard_by_a_client_that_writes_first(int length, bool isChunked, int status)
    {
        await using var proxy = await ProxyFixture.StartAsync("Limits.RequestBody=100KB");
        proxy.Upstream.Serve(call => call.RespondAsync(Wire.Chat.Stream("Hi.")));
        var request = StreamingClient.Post(Wire.Chat.Path, new string(' ', length));
        request.Headers.TransferEncodingChunked = isChunked;

        Assert.Equal(status, (int)(await StreamingClient.SendAsync(proxy.Http, request)).Response.StatusCode);
    }

    [Fact]
    public async Task Heartbeat_lands_between_events_and_never_inside_one()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe", "Heartbeat=5ms");
        var (call, client) = await proxy.OpenAsync(Wire.Chat);
        var second = ChatWire.Say("Two.");
        await call.SendAsync("id: 1\n" + ChatWire.Say("One."));
        await client.ReadUntilAsync("}\n\n: keep-alive\n: keep-alive\n");
        await call.SendAsync(second[..^20]);
        await client.ReadUntilAsync("Two.");

        // Another stream on the same route shows that several intervals have passed.
        var (_, witness) = await proxy.OpenAsync(Wire.Chat);
        await witness.ReadUntilAsync(string.Concat(Enumerable.Repeat(": keep-alive\n", 5)));
        await call.SendAsync(second[^20..] + ChatWire.End);
        await call.EndAsync();

        Assert.Contains(second, (await client.ReadToEndAsync()).Text);
        Assert.Equal("One.Two.", ClientView.Of("openai-chat", client.Bytes).Text);
    }

    [Fact]
    public async Task Heartbeat_does_not_keep_a_silent_upstream_alive()
    {
        await using var proxy = await ProxyFixture.StartAsync(ProxyFixture.TimeoutOf(2), "Mode=strip", "Heartbeat=5ms");
        var (call, client) = await proxy.OpenAsync(Wire.Chat);
        await call.SendAsync(ChatWire.Say("See [["));

        await Assert.ThrowsAnyAsync<IOException>(client.ReadToEndAsync);

        Assert.Equal("See [[", ClientView.Of("openai-chat", client.Bytes).Text);
        Assert.Equal(ExchangeOutcome.UpstreamFailed, await proxy.Journal.OutcomeAsync());
    }

    [Fact]
    public async Task Timeout_is_about_silence_even_while_a_marker_is_held()
    {
        await using var proxy = await ProxyFixture.StartAsync(ProxyFixture.TimeoutOf(3), "Mode=strip");
        var (call, client) = await proxy.OpenAsync(Wire.Chat);
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(250));

        foreach (var character in "A⟦cite¦turn0file0⟧")
        {
            await pace.WaitForNextTickAsync();
            await call.SendAsync(ChatWire.Say($"{character}"));
        }

        await call.EndAsync();
        Assert.Equal("A", ClientView.Of("openai-chat", (await client.ReadToEndAsync()).Bytes).Text);
        Assert.InRange(proxy.Sum("citations.hold_back"), 1, double.MaxValue);
    }

    [Fact]
    public async Task Upstream_that_sends_no_headers_is_a_timeout_and_is_asked_once()
    {
        await using var proxy = await ProxyFixture.StartAsync(ProxyFixture.TimeoutOf(2), "Mode=observe");

        Assert.Equal((504, "upstream_timeout"), await RetryTests.ErrorAsync(proxy.SendAsync(Wire.Chat)));
        Assert.Equal((ExchangeOutcome.UpstreamFailed, 1, 1), (await proxy.Journal.OutcomeAsync(), proxy.Upstream.Received, proxy.Sum("citations.errors", "code=upstream_timeout")));
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("One.[[1]](https://a.test) Two.⟦cite¦tu", 1)]
    public async Task Client_that_leaves_cancels_the_upstream_and_keeps_its_records(string sent, int records)
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=links");
        var (call, client) = await proxy.OpenAsync(Wire.Chat);
        if (sent.Length > 0)
        {
            await call.SendAsync(ChatWire.Say(sent));
            await client.ReadUntilAsync("Two.");
        }

        client.Dispose();

        await call.Closed.WaitAsync(Eventually.Deadline);
        Assert.Equal((ExchangeOutcome.ClientLeft, records), (await proxy.Journal.OutcomeAsync(), proxy.Journal.Records.Count));
        await Eventually.True(() => proxy.Service<ExchangeServices>().Budget.Used == 0);
    }

    [Fact]
    public async Task Clean_close_without_the_last_event_is_passed_on_as_it_is_and_is_not_completed()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=links");
        proxy.Upstream.Serve(call => call.RespondAsync(ChatWire.Say("One.")));

        Assert.Equal(ChatWire.Say("One."), (await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync()).Text);
        Assert.Equal(ExchangeOutcome.UpstreamFailed, await proxy.Journal.OutcomeAsync());
    }

    [Fact]
    public async Task Client_that_does_not_read_stops_the_upstream()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=strip");
        var (call, client) = await proxy.OpenAsync(Wire.Chat);
        var block = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(ChatWire.Chunk($$"""{"reasoning":"{{new string('x', 1000)}}"}"""), 50)));
        var sent = 0L;

        // The upstream writes until its socket has had no room for a while, which an unbounded buffer would never cause.
        for (; sent < 256 << 20 && call.Socket.Poll(TimeSpan.FromSeconds(1), SelectMode.SelectWrite); sent += block.Length)
        {
            await call.SendAsync(block);
        }

        Assert.InRange(sent, 1, 64 << 20);
        var reading = client.ReadToEndAsync();
        await call.EndAsync();
        Assert.Equal(sent, (await reading).Bytes.Length);
    }

    [Fact]
    public async Task Stream_past_the_routes_limit_is_refused_until_one_ends()
    {
        await using var proxy = await ProxyFixture.StartAsync("Limits.ConcurrentStreams=1");
        var (call, client) = await proxy.OpenAsync(Wire.Chat);

        Assert.Equal((429, "too_many_streams"), await RetryTests.ErrorAsync(proxy.SendAsync(Wire.Chat)));
        await call.EndAsync();
        await client.ReadToEndAsync();

        proxy.Upstream.Serve(next => next.RespondAsync("fine"));
        await Eventually.True(async () => (await proxy.SendAsync(Wire.Chat)).Response.IsSuccessStatusCode);
    }

    [Theory]
    [InlineData("/v1/chat/completions", false)]
    [InlineData("/v1/chat/completions", true)]
    [InlineData("/v1/files", true)]
    public async Task Body_past_the_routes_limit_is_a_413(string path, bool isChunked)
    {
        await using var proxy = await ProxyFixture.StartAsync("Limits.RequestBody=1KB");
        var request = StreamingClient.Post(path, Wire.Chat.Request(new string('x', 2000)));
        request.Headers.TransferEncodingChunked = isChunked;

        Assert.Equal((413, "request_too_large"), await RetryTests.ErrorAsync(StreamingClient.SendAsync(proxy.Http, request)));
        Assert.Equal(0, proxy.Upstream.Received);
    }

    [Theory]
    [InlineData("/v1/..%2f..%2fadmin")]
    [InlineData("/v1/%252e%252e/admin")]
    [InlineData("/v1/..\\admin")]
    [InlineData("/v1/..;x/admin")]
    public async Task Path_cannot_climb_out_of_its_route(string target)
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe");

        Assert.StartsWith("HTTP/1.1 400", await RawAsync(proxy, $"GET {target} HTTP/1.1\r\nHost: gateway.test"));
        Assert.Equal(0, proxy.Upstream.Received);
    }

    [Theory]
    [InlineData("GET //OTHER/x HTTP/1.1\r\nHost: gateway.test\r\nX-Forwarded-Host: OTHER\r\nForwarded: for=1.2.3.4")]
    [InlineData("GET /@OTHER/x HTTP/1.1\r\nHost: OTHER")]
    [InlineData("GET http://OTHER/x HTTP/1.1\r\nHost: OTHER")]
    public async Task Request_cannot_choose_another_host_and_redirects_are_not_followed(string head)
    {
        using var other = new ScriptedUpstream();
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe");
        var answering = RawAsync(proxy, head.Replace("OTHER", new Uri(other.Url).Authority));

        var call = await proxy.Upstream.NextAsync();
        await call.RespondAsync("", 307, headers: $"Location: {other.Url}");

        Assert.StartsWith("HTTP/1.1 307", await answering);
        Assert.Equal((new Uri(proxy.Upstream.Url).Authority, 0), (call.Headers["Host"], other.Received));
        Assert.DoesNotContain(call.Headers.Keys, name => name.Contains("Forwarded"));
    }

    /// <summary>HttpClient would tidy these requests before sending them.</summary>
    private static async Task<string> RawAsync(ProxyFixture proxy, string head)
    {
        using var client = new TcpClient();
        await client.ConnectAsync("127.0.0.1", proxy.Http.BaseAddress!.Port);
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head + "\r\nConnection: close\r\n\r\n"));
        return await new StreamReader(client.GetStream()).ReadToEndAsync().WaitAsync(Eventually.Deadline);
    }
}
