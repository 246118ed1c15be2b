using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Logging;
using Yarp.ReverseProxy.Configuration;

namespace Citations.Yarp.Tests;

public class RetryTests
{
    private static readonly string Answer = Wire.Chat.Stream("Hi.");

    [Fact]
    public async Task Error_status_is_not_retried_by_default()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe");
        proxy.Upstream.Serve(call => call.RespondAsync("busy", 503, headers: "x-should-retry: true"));

        var client = await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync();

        Assert.Equal((HttpStatusCode.ServiceUnavailable, "busy", 1), (client.Response.StatusCode, client.Text, proxy.Upstream.Received));
        Assert.Equal(ExchangeOutcome.UpstreamFailed, await proxy.Journal.OutcomeAsync());
    }

    [Fact]
    public async Task Connection_that_breaks_after_the_request_was_sent_is_not_retried()
    {
        await using var proxy = await ProxyFixture.StartAsync("Retry.Statuses=502");
        var sending = proxy.SendAsync(Wire.Chat);

        (await proxy.Upstream.NextAsync()).Cut();

        Assert.Equal((502, "upstream_failed"), await ErrorAsync(sending));
        Assert.Equal(1, proxy.Upstream.Received);
    }

    [Fact]
    public async Task Failure_to_connect_is_retried_and_then_explained()
    {
        await using var proxy = await ProxyFixture.StartAsync(To(Closed()), "Retry.Delay=1ms");

        Assert.Equal((502, "upstream_unreachable"), await ErrorAsync(proxy.SendAsync(Wire.Chat)));
        Assert.Equal(2, proxy.Sum("citations.retries", "reason=connect"));
    }

    [Fact]
    public async Task Own_error_has_its_code_in_a_header_in_every_dialect()
    {
        await using var proxy = await ProxyFixture.StartAsync(To(Closed()), "Retry.Attempts=1");

        var clients = await Task.WhenAll(Wire.All.Select(wire => proxy.SendAsync(wire)));

        Assert.All(clients, client => Assert.Equal(["upstream_unreachable"], client.Response.Headers.GetValues("Citations-Error")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Retried_request_has_the_same_body_and_frees_its_connection(bool isChunked)
    {
        var body = Wire.Chat.Request(new string('x', 31_000_000));
        await using var proxy = await ProxyFixture.StartAsync(
            cluster => cluster with { HttpClient = new() { MaxConnectionsPerServer = 1 } }, "Retry.Statuses=503", "Retry.Delay=1ms", "Limits.RequestBody=32MB");
        var request = StreamingClient.Post(Wire.Chat.Path, body);
        request.Headers.TransferEncodingChunked = isChunked;
        var sending = StreamingClient.SendAsync(proxy.Http, request);

        foreach (var status in new[] { 503, 503, 200 })
        {
            var call = await proxy.Upstream.NextAsync();
            Assert.True(body == call.BodyText);
            _ = call.RespondAsync(status == 200 ? Answer : new string('e', 4 << 20), status, headers: $"x-attempt: {status}");
        }

        var client = await (await sending).ReadToEndAsync();
        Assert.Equal((Answer, "200"), (client.Text, client.Response.Headers.GetValues("x-attempt").Single()));
    }

    [Theory]
    [InlineData(503, "x-other: 1", 3)]
    [InlineData(500, "x-other: 1", 1)]
    [InlineData(500, "x-should-retry: true", 3)]
    [InlineData(503, "x-should-retry: false", 1)]
    [InlineData(429, "Retry-After: 0", 3)]
    [InlineData(429, "Retry-After: 31", 1)]
    [InlineData(429, "Retry-After: Fri, 01 Jan 2100 00:00:00 GMT", 1)]
    [InlineData(529, "retry-after-ms: 30001", 1)]
    [InlineData(529, "retry-after-ms: 1.5\r\nRetry-After: 31", 3)]
    public async Task Statuses_are_retried_as_their_headers_allow_and_the_last_answer_passes(int status, string header, int attempts)
    {
        await using var proxy = await ProxyFixture.StartAsync("Retry.Statuses=429, 503, 529", "Retry.Delay=1ms");
        proxy.Upstream.Serve(call => call.RespondAsync("the provider's words", status, headers: header));

        var client = await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync();

        Assert.Equal((status, "the provider's words", attempts), ((int)client.Response.StatusCode, client.Text, proxy.Upstream.Received));
    }

    [Theory]
    [InlineData("retry-after-ms: 30001")]
    [InlineData("Retry-After: 31")]
    public async Task Pause_just_over_the_limit_is_refused_however_slow_the_machine(string header)
    {
        await using var proxy = await ProxyFixture.StartAsync(new SlowMachineClock(), cluster => cluster, "Retry.Statuses=429");
        proxy.Upstream.Serve(call => call.RespondAsync("", 429, headers: header));

        var client = await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync();

        Assert.Equal((HttpStatusCode.TooManyRequests, 1), (client.Response.StatusCode, proxy.Upstream.Received));
    }

    [Fact]
    public async Task Retry_waits_as_long_as_it_is_asked_to()
    {
        await using var proxy = await ProxyFixture.StartAsync("Retry.Statuses=429", "Retry.Delay=1ms");
        var sending = proxy.SendAsync(Wire.Chat);
        var first = await proxy.Upstream.NextAsync();
        var refused = System.Diagnostics.Stopwatch.StartNew();

        await first.RespondAsync("", 429, headers: "retry-after-ms: 400");
        await (await proxy.Upstream.NextAsync()).RespondAsync(Answer);

        Assert.InRange(refused.ElapsedMilliseconds, 350, long.MaxValue);
        Assert.Equal(Answer, (await (await sending).ReadToEndAsync()).Text);
    }

    [Theory]
    [InlineData("/v1/chat/completions")]
    [InlineData("/v1/files")]
    public async Task Failover_goes_through_the_upstreams_in_order(string path)
    {
        using ScriptedUpstream second = new(), third = new();
        second.Serve(call => call.RespondAsync(call.Target + call.BodyText));
        await using var proxy = await ProxyFixture.StartAsync(To(Closed(), second.Url + "/base", third.Url), "Failover=true", "Retry.Attempts=1");

        var client = await (await StreamingClient.SendAsync(proxy.Http, StreamingClient.Post(path, "{}"))).ReadToEndAsync();

        Assert.Equal(($"/base{path}{{}}", 0), (client.Text, third.Received));
    }

    [Fact]
    public async Task Breaker_skips_a_failing_upstream_and_tries_it_again_later()
    {
        using ScriptedUpstream first = new(), second = new();
        var isHealthy = false;
        first.Serve(call => call.RespondAsync("first", isHealthy ? 200 : 503));
        second.Serve(call => call.RespondAsync("second"));
        await using var proxy = await ProxyFixture.StartAsync(To(first.Url, second.Url), "Failover=true", "Retry.Statuses=503", "Breaker.Requests=2", "Breaker.Pause=2s");
        async Task<string> AskAsync() => (await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync()).Text;

        await Eventually.True(async () => await AskAsync() == "second" && proxy.Sum("citations.retries", "reason=circuit_open") > 0);
        isHealthy = true;

        await Eventually.True(async () => await AskAsync() == "first");
    }

    [Fact]
    public async Task Timeouts_move_traffic_to_the_next_upstream()
    {
        using ScriptedUpstream first = new(), second = new();
        first.Serve(_ => Task.CompletedTask);
        second.Serve(call => call.RespondAsync("second"));
        await using var proxy = await ProxyFixture.StartAsync(
            cluster => ProxyFixture.TimeoutOf(0.5)(To(first.Url, second.Url)(cluster)), "Failover=true", "Breaker.Requests=2");

        await Eventually.True(async () => (await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync()).Text == "second");
    }

    [Fact]
    public async Task Long_answers_do_not_close_the_only_upstream_that_works()
    {
        using ScriptedUpstream first = new();
        var isLong = true;
        first.Serve(call => isLong ? Task.CompletedTask : call.RespondAsync("first"));
        await using var proxy = await ProxyFixture.StartAsync(
            cluster => ProxyFixture.TimeoutOf(0.5)(To(first.Url, Closed())(cluster)), "Failover=true", "Breaker.Requests=2", "Breaker.Pause=1h");
        async Task<string> AskAsync() => (await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync()).Text;
        await Eventually.True(async () => await AskAsync() != "first" && proxy.Sum("citations.retries", "reason=connect") >= 2);

        isLong = false;

        await Eventually.True(async () => await AskAsync() == "first");
    }

    [Fact]
    public async Task Standbys_refusal_is_not_traded_for_a_wait_on_the_hung_upstream()
    {
        using ScriptedUpstream first = new(), second = new();
        first.Serve(_ => Task.CompletedTask);
        second.Serve(call => call.RespondAsync("later", 429));
        await using var proxy = await ProxyFixture.StartAsync(
            cluster => ProxyFixture.TimeoutOf(0.5)(To(first.Url, second.Url)(cluster)),
            "Failover=true", "Retry.Statuses=429", "Breaker.Requests=2", "Breaker.Pause=1h");

        await Eventually.True(async () => (await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync()).Text == "later");
    }

    [Fact]
    public async Task Request_that_is_retried_for_its_status_counts_once()
    {
        await using var proxy = await ProxyFixture.StartAsync("Retry.Statuses=500", "Retry.Attempts=3", "Breaker.Requests=2", "Breaker.Pause=1h");
        var isPoison = true;
        proxy.Upstream.Serve(call => call.RespondAsync("answer", isPoison ? 500 : 200));
        await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync();

        isPoison = false;

        Assert.Equal("answer", (await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync()).Text);
    }

    [Fact]
    public async Task Open_breaker_refuses_without_trying()
    {
        await using var proxy = await ProxyFixture.StartAsync(To(Closed()), "Retry.Attempts=1", "Breaker.Requests=2", "Breaker.Pause=10m");

        var codes = new[] { await ErrorAsync(proxy.SendAsync(Wire.Chat)), await ErrorAsync(proxy.SendAsync(Wire.Chat)), await ErrorAsync(proxy.SendAsync(Wire.Chat)) };

        Assert.Equal(["upstream_unreachable", "upstream_unreachable", "circuit_open"], codes.Select(error => error.Code));
    }

    [Fact]
    public async Task Clients_that_leave_are_not_retried_and_do_not_open_the_breaker()
    {
        await using var proxy = await ProxyFixture.StartAsync("Retry.Statuses=503", "Breaker.Requests=2", "Breaker.Percent=1", "Breaker.Pause=10m");
        for (var round = 0; round < 20; round++)
        {
            using var leaving = new CancellationTokenSource();
            var abandoned = StreamingClient.SendAsync(proxy.Http, StreamingClient.Post(Wire.Chat.Path, "{}"), leaving.Token);
            var call = await proxy.Upstream.NextAsync();
            await leaving.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => abandoned);
            await call.Closed.WaitAsync(Eventually.Deadline);
        }

        proxy.Upstream.Serve(call => call.RespondAsync(Answer));

        Assert.Equal(Answer, (await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync()).Text);
        await Eventually.True(() => proxy.Sum("citations.exchanges", "outcome=client_left") == 20);
        Assert.Equal((21, 0), (proxy.Upstream.Received, proxy.Sum("citations.retries") + proxy.Sum("citations.errors")));
    }

    [Fact]
    public async Task Slow_probe_does_not_keep_the_breaker_open()
    {
        await using var proxy = await ProxyFixture.StartAsync("Retry.Statuses=503", "Retry.Attempts=1", "Breaker.Requests=2", "Breaker.Pause=500ms");
        var calls = 0;
        proxy.Upstream.Serve(call => Interlocked.Increment(ref calls) switch { < 3 => call.RespondAsync("", 503), 3 => Task.CompletedTask, _ => call.RespondAsync(Answer) });
        await proxy.SendAsync(Wire.Chat);
        await proxy.SendAsync(Wire.Chat);

        await Eventually.True(async () => await Task.WhenAny(proxy.SendAsync(Wire.Chat), Eventually.True(() => calls == 3)) is not null && calls >= 3);

        await Eventually.True(async () => (await proxy.SendAsync(Wire.Chat)).Response.IsSuccessStatusCode);
    }

    [Fact]
    public async Task Clients_that_leave_do_not_keep_the_breaker_closed()
    {
        await using var proxy = await ProxyFixture.StartAsync("Retry.Statuses=503", "Retry.Attempts=1", "Breaker.Requests=2", "Breaker.Pause=10m");
        using var leaving = new CancellationTokenSource();
        _ = StreamingClient.SendAsync(proxy.Http, StreamingClient.Post(Wire.Chat.Path, "{}"), leaving.Token);
        await proxy.Upstream.NextAsync();
        await leaving.CancelAsync();
        await proxy.Journal.OutcomeAsync();
        proxy.Upstream.Serve(call => call.RespondAsync("", 503));

        await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync();
        await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync();

        Assert.Equal((502, "circuit_open"), await ErrorAsync(proxy.SendAsync(Wire.Chat)));
    }

    [Fact]
    public async Task Providers_answer_comes_back_when_no_later_attempt_gets_through()
    {
        using var first = new ScriptedUpstream();
        first.Serve(call => call.RespondAsync("slow down", 429, headers: "Retry-After: 20"));
        await using var proxy = await ProxyFixture.StartAsync(To(first.Url, Closed()), "Failover=true", "Retry.Statuses=429", "Retry.Attempts=2");

        var client = await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync();

        Assert.Equal((429, "slow down", 20), ((int)client.Response.StatusCode, client.Text, client.Response.Headers.RetryAfter?.Delta?.Seconds));
    }

    [Fact]
    public async Task Failover_does_not_return_to_an_upstream_before_it_asked_to_be()
    {
        using ScriptedUpstream first = new(), second = new();
        first.Serve(call => call.RespondAsync("first", 429, headers: "Retry-After: 600"));
        second.Serve(call => call.RespondAsync("second", 503));
        await using var proxy = await ProxyFixture.StartAsync(To(first.Url, second.Url), "Failover=true", "Retry.Statuses=429, 503", "Retry.Delay=1ms");

        var client = await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync();

        Assert.Equal(("second", 1, 1), (client.Text, first.Received, second.Received));
    }

    [Fact]
    public async Task Http2_request_that_was_refused_unprocessed_is_sent_again()
    {
        const int RefusedStream = 7;
        var (builder, calls) = (WebApplication.CreateSlimBuilder(), 0);
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listen => listen.Protocols = HttpProtocols.Http2));
        await using var upstream = builder.Build();
        upstream.Run(async context =>
        {
            var body = await new StreamReader(context.Request.Body).ReadToEndAsync();
            if (Interlocked.Increment(ref calls) == 1)
            {
                context.Features.GetRequiredFeature<IHttpResetFeature>().Reset(RefusedStream);
            }

            await context.Response.WriteAsync(body);
        });
        await upstream.StartAsync();
        await using var proxy = await ProxyFixture.StartAsync(
            cluster => To(upstream.Urls.First())(cluster) with { HttpRequest = new() { Version = HttpVersion.Version20, VersionPolicy = HttpVersionPolicy.RequestVersionExact } }, "Retry.Delay=1ms");

        var client = await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync();

        Assert.Equal((Wire.Chat.Request(), 2), (client.Text, calls));
    }

    internal static async Task<(int Status, string? Code)> ErrorAsync(Task<StreamingClient> sending)
    {
        var client = await (await sending).ReadToEndAsync();
        return ((int)client.Response.StatusCode, (string?)JsonNode.Parse(client.Text)!["error"]!["code"]);
    }

    private static string Closed() => $"http://127.0.0.1:{ScriptedUpstream.DeadPort()}";

    private static Func<ClusterConfig, ClusterConfig> To(params string[] addresses) =>
        cluster => cluster with { Destinations = addresses.Index().Reverse().ToDictionary(pair => $"d{pair.Index}", pair => new DestinationConfig { Address = pair.Item }) };

    /// <summary>A minute passes between any two readings.</summary>
    private sealed class SlowMachineClock : TimeProvider
    {
        private int _readings;

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow().AddMinutes(Interlocked.Increment(ref _readings));
    }
}
