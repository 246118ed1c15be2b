using System.Net.Sockets;
using System.Text;
using Yarp.ReverseProxy.Configuration;

namespace Citations.Yarp.Tests;

public class PathTests
{
    [Theory]
    [InlineData("/model/arn:aws:bedrock:r:1:profile%2Fmoss/converse", null)]
    [InlineData("/model/m-v1%3a0/invoke?a=%7e%2F&b=x+y", null)]
    [InlineData("/a%252Fb/%C3%A9%ff/%41|{c}//d/", null)]
    [InlineData("/x/%2e%2E/a%2Fb/./c", "/a%2Fb/c")]
    [InlineData("/../../a%3Ab", "/a%3Ab")]
    public async Task Path_arrives_as_it_was_spelled_and_inside_the_base_path(string target, string? resolved)
    {
        using var upstream = new ScriptedUpstream();
        await using var proxy = await StartAsync(upstream);

        using var client = await GetAsync(proxy, target);

        Assert.Equal($"/base{resolved ?? target}", (await upstream.NextAsync()).Target);
    }

    [Theory]
    [InlineData("/..%2Fx")]
    [InlineData("/a%2f%2e%2e%2f%2e%2e%2fx")]
    [InlineData("/%252e%252e/x")]
    [InlineData("/%25252525252e%25252525252e/x")]
    [InlineData("/..%5Cx")]
    [InlineData("/..\\x")]
    [InlineData("/..;a/x")]
    [InlineData("/.%09./x")]
    [InlineData("/%c0%ae%c0%ae/x")]
    [InlineData("/..%c0%afx")]
    [InlineData("/%u002e%u002e/x")]
    [InlineData("/%EF%BC%8E%EF%BC%8E/x")]
    public async Task Dot_segment_in_another_spelling_is_refused(string target)
    {
        using var upstream = new ScriptedUpstream();
        await using var proxy = await StartAsync(upstream);

        using var client = await GetAsync(proxy, target);

        Assert.StartsWith("HTTP/1.1 400", await new StreamReader(client.GetStream()).ReadLineAsync().WaitAsync(Eventually.Deadline));
        Assert.Equal(0, upstream.Received);
    }

    [Fact]
    public async Task Request_to_count_tokens_loses_our_citations_too()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=annotate");
        var ours = Replay.Of(Wire.Anthropic, CitationMode.Annotate, Wire.Anthropic.Plain("A[[1]](https://a.test)")).Client.Citations.Single().ToJsonString();
        static string Turn(string block) => $$"""{"messages":[{"role":"assistant","content":[{{block}}]}]}""";

        var sending = StreamingClient.SendAsync(proxy.Http, StreamingClient.Post("/v1/messages/count_tokens", Turn(AnthropicWire.TextBlock("A", ours))));
        var call = await proxy.Upstream.NextAsync();
        await call.RespondAsync("{}", contentType: "application/json");
        await sending;

        Assert.Equal(Turn(AnthropicWire.TextBlock("A")), call.BodyText);
    }

    [Fact]
    public async Task Assistants_run_is_counted_as_unread()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe");
        var sending = StreamingClient.SendAsync(proxy.Http, StreamingClient.Post("/v1/threads/t/runs", "{}"));

        await (await proxy.Upstream.NextAsync()).RespondAsync("event: thread.message.delta\ndata: {\"object\":\"thread.message.delta\"}\n\n");
        await (await sending).ReadToEndAsync();

        await Eventually.True(() => proxy.Sum("citations.unread", "reason=unknown_dialect") == 1);
    }

    private static Task<ProxyFixture> StartAsync(ScriptedUpstream upstream)
    {
        var destinations = new Dictionary<string, DestinationConfig> { ["d"] = new() { Address = $"{upstream.Url}/base/" } };
        return ProxyFixture.StartAsync(cluster => cluster with { Destinations = destinations }, "Mode=observe");
    }

    /// <summary>An HTTP client would respell the target.</summary>
    private static async Task<TcpClient> GetAsync(ProxyFixture proxy, string target)
    {
        var client = new TcpClient(proxy.Http.BaseAddress!.Host, proxy.Http.BaseAddress.Port);
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"GET {target} HTTP/1.1\r\nHost: gateway.test\r\n\r\n"));
        return client;
    }
}
