using System.Net;
using System.Net.WebSockets;
using System.Text;
using WireMock.RequestBuilders;
using WireMock.ResponseBuilders;
using WireMock.Server;
using Yarp.ReverseProxy.Configuration;

namespace Citations.Yarp.Tests;

public class PassThroughTests
{
    private static readonly string Cited = Wire.Chat.Plain("A⟦cite¦x⟧");

    [Theory]
    [InlineData("GET", "/v1/models", "application/json", 200)]
    [InlineData("POST", "/v1/embeddings", "application/json", 200)]
    [InlineData("POST", "/v1/messages/count_tokens", "application/json", 200)]
    [InlineData("POST", "/v1/anything", "multipart/form-data", 200)]
    [InlineData("POST", "/v1/chat/completions", "application/json", 429)]
    public async Task Other_paths_uploads_and_errors_are_untouched(string method, string path, string requestType, int status)
    {
        using var provider = WireMockServer.Start($"http://127.0.0.1:{ScriptedUpstream.FreePort()}");
        provider.Given(Request.Create().WithPath(path)).RespondWith(Response.Create().WithStatusCode(status).WithHeader("Content-Type", "application/json").WithBody(Cited));
        var destinations = new Dictionary<string, DestinationConfig> { ["d"] = new() { Address = provider.Url! } };
        await using var proxy = await ProxyFixture.StartAsync(cluster => cluster with { Destinations = destinations }, "Mode=strip");

        using var response = await proxy.Http.SendAsync(new(new(method), path) { Content = method == "GET" ? null : new StringContent("{}", Encoding.UTF8, requestType) });

        Assert.Equal((status, Cited), ((int)response.StatusCode, await response.Content.ReadAsStringAsync()));
        Assert.Empty(proxy.Journal.Records);
    }

    [Fact]
    public async Task Route_without_metadata_is_not_read()
    {
        await using var proxy = await ProxyFixture.StartAsync();
        var sending = proxy.SendAsync(Wire.Chat);

        await (await proxy.Upstream.NextAsync()).RespondAsync(Cited);

        Assert.False((await (await sending).ReadToEndAsync()).Response.Headers.Contains("Citations-Exchange-Id"));
        Assert.Empty(proxy.Journal.Records);
    }

    [Fact]
    public async Task Unknown_path_is_read_by_the_shape_of_its_response()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=strip");
        var sending = StreamingClient.SendAsync(proxy.Http, StreamingClient.Post("/v1/models/claude:streamRawPredict", Wire.Anthropic.Request()));

        await (await proxy.Upstream.NextAsync()).RespondAsync(Wire.Anthropic.Stream("A⟦cite¦x⟧"));

        Assert.Equal(Wire.Anthropic.Stream("A"), (await (await sending).ReadToEndAsync()).Text);
    }

    [Fact]
    public async Task Request_is_forwarded_byte_for_byte_without_our_own_headers()
    {
        const string Body = "{ \"model\" : \"m\",\n \"messages\":[], \"x\":1.0, \"y\":\"a+/=\\u00e9\" }";
        await using var proxy = await ProxyFixture.StartAsync("Mode=links", "Record.Labels.team=support");
        var sending = proxy.SendAsync(Wire.Chat, Body, ("Authorization", "Bearer k"), ("Citations-Source-Site", "help.test"), ("Citations-Source-Url", "https://help.test/1"), ("Citations-Context-Note", "why"));

        var call = await proxy.Upstream.NextAsync();
        await call.RespondAsync(Cited);
        await (await sending).ReadToEndAsync();

        Assert.Equal((Body, "Bearer k"), (call.BodyText, call.Headers["Authorization"]));
        Assert.DoesNotContain(call.Headers.Keys, name => name.StartsWith("Citations-", StringComparison.Ordinal) || name.StartsWith("X-Forwarded", StringComparison.Ordinal));
        var record = Assert.Single(proxy.Journal.Records);
        Assert.Equal(("help.test", "https://help.test/1", "why", "support"), (record.SourceSite, record.SourceUrl, record.ContextNote, record.Labels!["team"]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Request_over_the_inspection_limit_is_forwarded_whole_and_accuses_no_one(bool isChunked)
    {
        var body = Wire.Chat.Request(new string('x', 300_000));
        await using var proxy = await ProxyFixture.StartAsync("Limits.Inspection=64KB");
        var request = StreamingClient.Post(Wire.Chat.Path, body);
        request.Headers.TransferEncodingChunked = isChunked;
        var sending = StreamingClient.SendAsync(proxy.Http, request);

        var call = await proxy.Upstream.NextAsync();
        await call.RespondAsync(Cited);
        await (await sending).ReadToEndAsync();

        Assert.Equal(body, call.BodyText);
        Assert.Equal(Verdict.Unchecked, Assert.Single(proxy.Journal.Records).Verdict);
        Assert.Equal(1, proxy.Sum("citations.unread", "reason=request_too_large"));
    }

    [Fact]
    public async Task WebSocket_upgrade_passes_through()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=strip");
        using var socket = new ClientWebSocket { Options = { Proxy = new WebProxy() } };
        var connecting = socket.ConnectAsync(new($"ws://{proxy.Http.BaseAddress!.Authority}/v1/responses"), default);
        var call = await proxy.Upstream.NextAsync();
        var message = Encoding.UTF8.GetBytes(Wire.Marked("A⟦cite¦x⟧"));
#pragma warning disable CA5350 // The WebSocket handshake is defined with SHA-1.
        var accept = System.Security.Cryptography.SHA1.HashData(Encoding.ASCII.GetBytes(call.Headers["Sec-WebSocket-Key"] + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"));
#pragma warning restore CA5350

        await call.HeadAsync(101, ["Connection: Upgrade", "Upgrade: websocket", $"Sec-WebSocket-Accept: {Convert.ToBase64String(accept)}"]);
        await connecting;
        await call.RawAsync([0x81, (byte)message.Length, .. message]);

        var received = new byte[100];
        Assert.Equal(message, received[..(await socket.ReceiveAsync(received, default)).Count]);
    }

    [Fact]
    public async Task Bad_metadata_stops_the_app_and_names_the_key()
    {
        var error = await Assert.ThrowsAnyAsync<InvalidOperationException>(() => ProxyFixture.StartAsync("Mode=link", "Links.UrlTemplat=x"));

        Assert.Contains("Citations.mode: \"link\" is not a mode. Did you mean \"links\"?", error.ToString());
        Assert.Contains("Did you mean \"urlTemplate\"?", error.ToString());
    }
}
