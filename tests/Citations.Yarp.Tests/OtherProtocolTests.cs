using System.Net;

namespace Citations.Yarp.Tests;

/// <summary>What passes unread, and what Gemini's clients cannot take.</summary>
public class OtherProtocolTests
{
    [Theory]
    [InlineData("/model/m/converse-stream", "application/vnd.amazon.eventstream", "\0\0\0\u0010not a checksum", "binary_stream")]
    [InlineData("/v1/threads/t/runs", "text/event-stream", "data: {\"object\":\"thread.message.delta\"}\n\n", "unknown_dialect")]
    public async Task Response_passes_unchanged_and_is_counted(string path, string contentType, string body, string reason)
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=links");
        proxy.Upstream.Serve(call => call.RespondAsync(body, contentType: contentType));

        var client = await (await StreamingClient.SendAsync(proxy.Http, StreamingClient.Post(path, "{}"))).ReadToEndAsync();

        Assert.Equal(body, client.Text);
        await Eventually.True(() => proxy.Sum("citations.unread", $"reason={reason}") == 1);
    }

    [Fact]
    public async Task Websocket_is_upgraded_and_counted()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=links");
        var sending = StreamingClient.SendAsync(proxy.Http, new(HttpMethod.Get, "/v1/responses")
        {
            Headers = { { "Connection", "Upgrade" }, { "Upgrade", "websocket" }, { "Sec-WebSocket-Version", "13" }, { "Sec-WebSocket-Key", "AAAAAAAAAAAAAAAAAAAAAA==" } },
        });
        var call = await proxy.Upstream.NextAsync();

        await call.HeadAsync(101, ["Connection: Upgrade", "Upgrade: websocket"]);
        await call.RawAsync("frame"u8.ToArray());

        var client = await sending;
        await client.ReadUntilAsync("frame");
        Assert.Equal((HttpStatusCode.SwitchingProtocols, 1), (client.Response.StatusCode, proxy.Sum("citations.unread", "reason=websocket")));
    }

    [Fact]
    public async Task Gemini_gets_no_heartbeat_while_another_stream_does()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe", "Heartbeat=20ms");
        var (call, gemini) = await proxy.OpenAsync(Wire.Gemini);
        var (_, chat) = await proxy.OpenAsync(Wire.Chat);

        await chat.ReadUntilAsync(string.Concat(Enumerable.Repeat(": keep-alive\n", 5)));
        await call.SendAsync(Wire.Gemini.Stream("A"));
        await call.EndAsync();

        Assert.Equal(Wire.Gemini.Stream("A"), (await gemini.ReadToEndAsync()).Text);
    }
}
