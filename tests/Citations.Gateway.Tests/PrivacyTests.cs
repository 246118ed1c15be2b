using System.Net;
using System.Text;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>Text that must not be kept, or not any longer, is in no file.</summary>
public sealed class PrivacyTests : IDisposable
{
    private const string Canary = "quillwort";
    private const string Quoting = $"https://a.test/p#:~:text={Canary}";

    private readonly MockProvider _provider = new();

    private static string Document => $$$"""{"type":"document","title":"{{{Canary}}}","source":{"type":"text","data":"{{{Canary}}} grows."}}""";

    public static TheoryData<string, string, string> Exchanges =>
    [
        ("anthropic", Documents.Request(Document), AnthropicWire.Message(
            AnthropicWire.SearchResults($"https://b.test/#top:~:text={Canary}"),
            AnthropicWire.TextBlock(Canary, AnthropicWire.CharCitation(Canary, 2, 12).Replace("Notes", Canary), AnthropicWire.WebCitation(Quoting, Canary)),
            AnthropicWire.TextBlock(Canary, AnthropicWire.WebCitation($"https://a.test/a.pdf#page=2&search={Canary}", Canary)),
            AnthropicWire.TextBlock(Canary, $$"""{"type":"search_result_location","source":"The {{Canary}} memo","search_result_index":0}"""))),
        ("openai-responses", Wire.Responses.Request(Wire.Declare("a", Canary, body: $"[L1] {Canary}"), $",\"{Canary}\":1"), ResponsesWire.Body(
            $"{Canary}⟦cite¦a¦L1⟧ {Canary}⟦cite¦b⟧ [[1]]({Quoting})",
            ResponsesWire.UrlCitation($"https://c.test/?to=https%3A%2F%2Fa.test%23%3A~%3Atext%3D{Canary}", 0, 4, Canary),
            ResponsesWire.UrlCitation($"https://c.test/?to=a.pdf%23search%3D{Canary}", 0, 3),
            ResponsesWire.UrlCitation($"The {Canary} memo", 0, 2),
            ResponsesWire.UrlCitation($"data:text/plain,{Canary}", 0, 5))),
        ("openai-chat", Wire.Chat.Request($"Cite the sources like this: [1].\n<source id=\"1\" title=\"{Canary}\" url=\"{Quoting}\">The {Canary} grows in lakes.</source>"),
            ChatWire.Body($"{Canary} grows [1]. So [source: {Canary}].")),
        ("gemini", Wire.Gemini.Request(Canary), GeminiWire.Last(Canary, GeminiWire.Grounding([Quoting], GeminiWire.Support(0, 9, Canary, 0)))),
        ("cohere", Wire.Cohere.Request(more: CohereWire.WithDocuments.Replace("Moon", Canary)), CohereWire.Body(Canary, CohereWire.Citation(0, 9, Canary, "doc:1"))),
        ("gemini-interactions", Wire.Interactions.Request(Canary), InteractionsWire.Body(InteractionsWire.Output(
            Canary, $$"""{"type":"file_citation","file_name":"{{Canary}}","source":"{{Canary}}","end_index":4}"""))),
        ("bedrock-converse", Documents.Request(ConverseWire.Document(ConverseWire.TextBlock(Canary))), ConverseWire.Message(ConverseWire.Cited(Canary, ConverseWire.Citation("documentChar", 1, 4, Canary)))),
        ("bedrock-kb", Wire.KnowledgeBase.Request(Canary), KnowledgeBaseWire.Body(Canary, KnowledgeBaseWire.Citation(
            0, 8, Canary, KnowledgeBaseWire.Reference(Canary), KnowledgeBaseWire.Reference(Canary, $$$"""{"sqlLocation":{"query":"select '{{{Canary}}}'"}}""")))),
    ];

    public void Dispose() => _provider.Dispose();

    [Theory, MemberData(nameof(Exchanges))]
    public async Task Route_without_content_stores_none_in_any_place(string dialect, string request, string response)
    {
        var path = Wire.For(dialect).Path;
        _provider.Answer(path, response);
        foreach (var content in new[] { "full", "none" })
        {
            var settings = $", record: {{ content: {content} }}, links: {{ urlTemplate: \"https://kb.test/{{id}}\" }}";
            await using var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url, settings));

            await (await StreamingClient.SendAsync(gateway.Proxy, StreamingClient.Post($"/links{path}", request, ("Citations-Source-Url", Quoting)))).ReadToEndAsync();

            Assert.NotEmpty(await gateway.RecordsAsync());
            Assert.Equal(content == "full", HasCanary(gateway));
        }
    }

    [Fact]
    public async Task Delete_takes_the_records_and_the_exchange_of_a_label_out_of_every_file()
    {
        _provider.Answer("/chat/completions", Wire.Chat.Plain("One.⟦cite¦a⟧ Two.⟦cite¦a⟧"));
        string Route(string user) => $"  {user}: {{ path: /{user}, upstream: \"{_provider.Url}\", record: {{ labels: {{ user: {user} }} }} }}\n";
        await using var gateway = await GatewayFixture.StartAsync($"routes:\n{Route("ann")}{Route("bob")}");
        var gone = await gateway.PostAsync("/ann/chat/completions", Wire.Chat.Request($"<BLOCK id=\"a\">{Canary}</BLOCK>"));
        await gateway.PostAsync("/bob/chat/completions", Wire.Chat.Request("<BLOCK id=\"a\">Moss.</BLOCK>"));
        Assert.Equal(2, (await gateway.RecordsAsync($"label.user=ann&q={Canary}")).Count);

        var answer = await gateway.Admin.DeleteAsync("/v1/citations?label.user=ann");

        Assert.Equal("""{"deleted":2}""", await answer.Content.ReadAsStringAsync());
        Assert.Equal(["bob", "bob"], (await gateway.RecordsAsync()).Select(record => record.Route));
        Assert.Equal(HttpStatusCode.NotFound, (await gateway.Admin.GetAsync($"/v1/exchanges/{gone.ExchangeId}")).StatusCode);
        Assert.False(HasCanary(gateway));
    }

    [Theory]
    [InlineData("")]
    [InlineData("route=observe&exchange_id=")]
    [InlineData("route=observe&label.user=")]
    [InlineData("route=observe&q=%20")]
    [InlineData("route=observe&limit=1")]
    [InlineData("label.=a")]
    public async Task Delete_with_a_missing_or_unclear_filter_deletes_nothing(string query)
    {
        _provider.Answer("/chat/completions", Wire.Chat.Plain("One.⟦cite¦a⟧"));
        await using var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url));
        await gateway.PostAsync("/observe/chat/completions", Wire.Chat.Request());

        var answer = await gateway.Admin.DeleteAsync($"/v1/citations?{query}");

        Assert.Equal((HttpStatusCode.BadRequest, 1), (answer.StatusCode, (await gateway.RecordsAsync()).Count));
    }

    private static bool HasCanary(GatewayFixture gateway) => Directory.GetFiles(gateway.Folder.PathTo("data"), "*.db*")
        .Any(file => Encoding.Latin1.GetString(File.ReadAllBytes(file)).Contains(Canary[1..], StringComparison.Ordinal));
}
