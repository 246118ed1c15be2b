using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>Awkward callers and sick upstreams, against the program's own sockets and handler.</summary>
public sealed class BadUpstreamTests : IDisposable
{
    private const string Path = "/observe/chat/completions";

    private readonly ScriptedUpstream _provider = new();
    private readonly TcpListener _raw = new(IPAddress.Loopback, 0);

    public BadUpstreamTests() => _raw.Start();

    public void Dispose()
    {
        _provider.Dispose();
        _raw.Dispose();
    }

    [Theory]
    [InlineData("Caf\u00c3\u00a9")]
    [InlineData("Caf\u00e9")]
    public async Task Header_keeps_its_bytes_in_both_directions(string bytes)
    {
        await using var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode($"http://{_raw.LocalEndpoint}"));
        using var client = new TcpClient(gateway.Host.ProxyUrl.Host, gateway.Host.ProxyUrl.Port);

        await client.GetStream().WriteAsync(Encoding.Latin1.GetBytes($"GET /observe/models HTTP/1.1\r\nHost: a.test\r\nX-Title: {bytes}\r\n\r\n"));
        using var upstream = await _raw.AcceptTcpClientAsync();
        var request = await ReadHeadAsync(upstream);
        await upstream.GetStream().WriteAsync(Encoding.Latin1.GetBytes($"HTTP/1.1 204 None\r\nX-Served-By: {bytes}\r\n\r\n"));

        Assert.Contains($"X-Title: {bytes}", request);
        Assert.Contains($"X-Served-By: {bytes}", await ReadHeadAsync(client));
    }

    [Fact]
    public async Task Refusal_that_comes_before_the_request_has_been_sent_reaches_the_client()
    {
        await using var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode($"http://{_raw.LocalEndpoint}"));

        var asking = gateway.PostAsync(Path, Wire.Chat.Request(new('x', 30 << 20)));
        using (var upstream = await _raw.AcceptTcpClientAsync())
        {
            await ReadHeadAsync(upstream);
            await upstream.GetStream().WriteAsync("HTTP/1.1 413 Too Large\r\nContent-Length: 3\r\nConnection: close\r\n\r\nbig"u8.ToArray());
        }

        Assert.Equal((HttpStatusCode.RequestEntityTooLarge, "big"), ((await asking).Response.StatusCode, (await asking).Text));
    }

    [Fact]
    public async Task Requests_that_wait_for_a_silent_handshake_fail_over_together()
    {
        _provider.Serve(call => call.RespondAsync(Wire.Chat.Stream("Hi.")));
        var routes = $"routes: {{ a: {{ path: /observe, upstream: [\"https://{_raw.LocalEndpoint}\", \"{_provider.Url}\"] }} }}";
        await using var gateway = await GatewayFixture.StartAsync(routes);

        var answers = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => gateway.PostAsync(Path, Wire.Chat.Request())));

        Assert.All(answers, answer => Assert.Equal(Wire.Chat.Stream("Hi."), answer.Text));
        (await _raw.AcceptSocketAsync()).Dispose();
        Assert.False(_raw.Pending(), "A second connection was tried.");
    }

    [Fact]
    public async Task Only_failures_that_are_not_the_callers_are_counted_for_the_alert()
    {
        _provider.Serve(call => call.RespondAsync("{}", status: call.BodyText.Contains("stale key") ? 401 : 503));
        using var folder = new TemporaryFolder();
        await using var gateway = await GatewayProcess.ServeAsync(folder, GatewayFixture.RoutePerMode(_provider.Url));

        foreach (var text in new[] { "stale key", "stale key", "fine" })
        {
            await (await gateway.SendAsync(Path, Wire.Chat.Request(text))).ReadToEndAsync();
        }

        var metrics = "";
        await Eventually.True(async () => Regex.IsMatch(metrics = await gateway.Admin.GetStringAsync("/metrics"), @"citations_exchanges_total\S* 3"));
        Assert.Matches(@"citations_upstream_failures_total\S* 1\b", metrics);
    }

    [Fact]
    public async Task Path_without_a_route_is_told_the_prefixes()
    {
        await using var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url));

        var answer = await gateway.PostAsync("/v1/messages", Wire.Anthropic.Request());

        Assert.Equal((HttpStatusCode.NotFound, "application/json"), (answer.Response.StatusCode, answer.Response.Content.Headers.ContentType?.MediaType));
        Assert.EndsWith("/annotate, /links, /observe, /strip.", (string?)JsonNode.Parse(answer.Text)!["error"]!["message"]);
    }

    private static async Task<List<string>> ReadHeadAsync(TcpClient peer)
    {
        var reader = new StreamReader(peer.GetStream(), Encoding.Latin1);
        List<string> lines = [];
        while (await reader.ReadLineAsync().WaitAsync(Eventually.Deadline) is { Length: > 0 } line)
        {
            lines.Add(line);
        }

        return lines;
    }
}
