using System.ClientModel;
using System.ClientModel.Primitives;
using Anthropic;
using Anthropic.Exceptions;
using Anthropic.Models.Messages;
using Citations.Gateway.Tests.Support;
using OpenAI;
using OpenAI.Chat;
using OpenAI.Responses;

#pragma warning disable OPENAI001, SCME0001 // The SDK still marks its Responses client and its JSON patches as experimental.

namespace Citations.Gateway.Tests;

/// <summary>The official .NET SDKs, with nothing changed but their base URL.</summary>
public sealed class SdkTests : IAsyncLifetime
{
    private static readonly string Sources = Wire.Marked(Wire.Declare("a", "Alpha", "https://a.test"));

    private readonly MockProvider _provider = new();
    private GatewayFixture _gateway = null!;

    public async ValueTask InitializeAsync() => _gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url)
        + $"  small: {{ path: /small, upstream: \"{_provider.Url}\", limits: {{ requestBody: 10B }} }}\n"
        + $"  dead: {{ path: /dead, upstream: \"http://127.0.0.1:{ScriptedUpstream.DeadPort()}\", retry: {{ attempts: 1 }} }}\n"
        + $"  prepared: {{ path: /prepared, upstream: \"{_provider.Url}\", mode: annotate, prepare: {{ documents: true, instructions: true }} }}");

    public async ValueTask DisposeAsync()
    {
        await _gateway.DisposeAsync();
        _provider.Dispose();
    }

    [Theory]
    [InlineData("observe", "It is so.")]
    [InlineData("strip", "It is so.")]
    [InlineData("links", "It is so[[1]](https://a.test).")]
    public async Task Anthropic_streams_text_and_citations(string mode, string expected)
    {
        _provider.Answer("/v1/messages", AnthropicWire.Start + AnthropicWire.Block(0, "It is so", AnthropicWire.WebCitation("https://a.test")) + AnthropicWire.Block(1, ".") + AnthropicWire.End);
        using var client = new AnthropicClient { ApiKey = "test", BaseUrl = $"{_gateway.Host.ProxyUrl}{mode}", MaxRetries = 0 };
        var (text, citations) = ("", 0);

        await foreach (var update in client.Messages.CreateStreaming(new() { Model = "claude-test", MaxTokens = 64, Messages = [new UserMessageParam { Content = "Why?" }] }))
        {
            if (update.TryPickContentBlockDelta(out var block))
            {
                text += block.Delta.TryPickText(out var delta) ? delta.Text : "";
                citations += block.Delta.TryPickCitations(out _) ? 1 : 0;
            }
        }

        Assert.Equal((expected, 1), (text, citations));
        Assert.Equal(("It is so", mode), (await _gateway.RecordsAsync()).Select(record => (record.ClaimText, record.Route)).Single());
    }

    [Theory]
    [InlineData("observe", "Yes.⟦cite¦a⟧ [")]
    [InlineData("strip", "Yes. [")]
    [InlineData("links", "Yes.[[1]](https://a.test) [")]
    public async Task OpenAI_streams_chat_and_responses(string mode, string expected)
    {
        string[] deltas = ["Yes.⟦ci", "te¦a", "⟧ ["];
        var client = OpenAIFor(mode);
        var (chat, streamed, final) = ("", "", "");

        _provider.Answer("/v1/chat/completions", Wire.Chat.Stream(deltas));
        await foreach (var update in client.GetChatClient("gpt-test").CompleteChatStreamingAsync(Sources))
        {
            chat += string.Concat(update.ContentUpdate.Select(part => part.Text));
        }

        _provider.Answer("/v1/responses", Wire.Responses.Stream(deltas));
        await foreach (var update in await client.GetResponsesClient().CreateResponseStreamingAsync("gpt-test", Sources))
        {
            streamed += (update as StreamingResponseOutputTextDeltaUpdate)?.Delta;
            final += (update as StreamingResponseCompletedUpdate)?.Response.GetOutputText();
        }

        Assert.All(new[] { chat, streamed, final }, text => Assert.Equal(Wire.Marked(expected), text));
        Assert.Equal([("openai-chat", "Alpha"), ("openai-responses", "Alpha")], (await _gateway.RecordsAsync()).Select(record => (record.Dialect, record.Title)));
    }

    [Fact]
    public async Task Prepared_request_round_trips_through_the_OpenAI_sdk()
    {
        _provider.Answer("/v1/chat/completions", Wire.Chat.Stream("It is hot.⟦cite¦", "block2⟧"));
        var chat = OpenAIFor("prepared").GetChatClient("gpt-test");
        ChatMessage Asking(string block)
        {
            var message = new UserChatMessage("Is it hot?");
            message.Patch.Set("$.content"u8, BinaryData.FromString($$"""[{{block}},{"type":"text","text":"Is it hot?"}]"""));
            return message;
        }

        var updates = await chat.CompleteChatStreamingAsync(Asking(Documents.Text("Tea.\n\nIt is served hot.", url: "https://tea.test"))).ToListAsync();

        Assert.Contains("<BLOCK id=\\\"block2\\\">\\nIt is served hot.", _provider.LastRequestBody);
        Assert.Equal("It is hot.", string.Concat(updates.SelectMany(update => update.ContentUpdate).Select(part => part.Text)));
        var record = Assert.Single(await _gateway.RecordsAsync());
        Assert.Equal((0, 6, 23, "It is served hot.", Verdict.Resolved), (record.DocumentIndex, record.StartCharIndex, record.EndCharIndex, record.CitedText, record.Verdict));

        _provider.Answer("/v1/chat/completions", Wire.Chat.Plain("It is hot.⟦cite¦block1⟧"));
        var annotation = Assert.Single((await chat.CompleteChatAsync(Asking(Documents.Text("Hot.", url: "https://tea.test")))).Value.Annotations);
        Assert.Equal((new Uri("https://tea.test"), 0, 10), (annotation.WebResourceUri, annotation.StartIndex, annotation.EndIndex));

        var refused = await Assert.ThrowsAsync<ClientResultException>(() => chat.CompleteChatAsync(Asking(Documents.Pdf([1]))));
        Assert.Equal(400, refused.Status);
        Assert.Contains("messages[0].content[0]", refused.Message);
    }

    [Theory]
    [InlineData("small", 413, "request_too_large")]
    [InlineData("dead", 502, "api_error")]
    public async Task Gateways_own_errors_become_the_sdks_own_exceptions(string route, int status, string anthropicType)
    {
        using var anthropic = new AnthropicClient { ApiKey = "test", BaseUrl = $"{_gateway.Host.ProxyUrl}{route}", MaxRetries = 0 };
        var openAI = new OpenAIClient(new ApiKeyCredential("test"), new() { Endpoint = new(_gateway.Host.ProxyUrl, route), RetryPolicy = new ClientRetryPolicy(0) });

        var fromAnthropic = await Assert.ThrowsAnyAsync<AnthropicApiException>(() => anthropic.Messages.Create(new() { Model = "m", MaxTokens = 1, Messages = [new UserMessageParam("Why?")] }));
        var fromOpenAI = await Assert.ThrowsAsync<ClientResultException>(() => openAI.GetChatClient("m").CompleteChatAsync("Why?"));

        Assert.Equal((status, status), ((int)fromAnthropic.StatusCode, fromOpenAI.Status));
        Assert.StartsWith($$"""{"type":"error","error":{"type":"{{anthropicType}}","message":""", fromAnthropic.ResponseBody);
        Assert.Contains("gateway", fromOpenAI.Message);
    }

    private OpenAIClient OpenAIFor(string mode) => new(new ApiKeyCredential("test"), new() { Endpoint = new(_gateway.Host.ProxyUrl, $"{mode}/v1") });
}
