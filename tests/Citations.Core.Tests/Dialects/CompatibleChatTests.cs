using static Citations.Testing.ChatWire;

namespace Citations.Core.Tests.Dialects;

/// <summary>Chat Completions as Perplexity, Groq and Mistral serve it.</summary>
public class CompatibleChatTests
{
    private static readonly string Sources = SourceList("https://a.example/", "https://b.example/");

    [Fact]
    public void List_on_every_chunk_is_recorded_once_and_the_cumulative_message_follows_the_edits()
    {
        string Cumulative(string delta, string whole, string finish = "null") =>
            Chunk($$"""{"content":"{{delta}}"},"message":{"role":"assistant","content":"{{whole}}"}""", Sources, finish: finish);
        var body = Cumulative("Yes[", "Yes[") + Cumulative("1] and", "Yes[1] and") + Cumulative(" no.", "Yes[1] and no.", "\"stop\"");

        var replay = Replay.Of(Wire.Chat, CitationMode.Strip, body);

        Assert.Equal("Yes and no.", replay.Text);
        Assert.Equal([(CitationRole.Cited, "https://a.example/"), (CitationRole.Consulted, "https://b.example/")], replay.Records.Select(record => (record.Role, record.Url!)));
    }

    [Theory]
    [InlineData("Use `arr[1]` here.")]
    [InlineData("```\narr[1]\n```")]
    [InlineData("So \\( x[1] + y \\) and \\[\na[1] = b[2] + 1\n\\]")]
    [InlineData("Sources:\n[1] https://a.example/\n[2] The other")]
    [InlineData("It was in [2024].")]
    [InlineData("See [1](https://c.example/).")]
    public void Brackets_that_are_not_citations_stay(string text)
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Links, Start + string.Concat(text.Select(character => Say($"{character}", Sources))) + End);

        Assert.Equal((text, 0), (replay.Text, replay.Cited.Count));
    }

    [Theory]
    [InlineData("perplexity/sonar", "Yes.[[2]](https://b.example/)")]
    [InlineData("other/model", "Yes.[2]")]
    public void Annotations_without_a_position_are_the_source_list_only_for_perplexity(string model, string expected)
    {
        var body = Body("Yes.[2]", "", UrlCitation("https://a.example/", 0, 0), UrlCitation("https://b.example/", 0, 0)).Replace("gpt-test", model);

        Assert.Equal(expected, Replay.Of(Wire.Chat, CitationMode.Links, body).Text.Split("\n\n")[0]);
    }

    [Fact]
    public void Dagger_points_at_the_page_that_the_browser_showed()
    {
        const string Tools = """
            {"executed_tools":[{"index":0,"name":"browser.search","output":"L0: \nL1: URL: https://search.example/\nL2: Results"},
            {"index":1,"name":"browser.open","output":"L0: \nL1: URL: https://a.example/page\nL2: Tides rise."}]}
            """;

        var replay = Replay.Of(Wire.Chat, CitationMode.Links, Start + Chunk(Tools.Replace("\n", "")) + Say("They rise【1†") + Say("L2-L2】.") + End);

        Assert.StartsWith("They rise[[1]](https://a.example/page).", replay.Text);
        Assert.Equal("Tides rise.", replay.Cited.Single().CitedText);
    }

    [Theory]
    [InlineData(CitationMode.Observe, "They rise. So.")]
    [InlineData(CitationMode.Links, "They rise.[[1]](https://a.example/) So.")]
    public void Reference_chunk_cites_the_tool_result_for_the_text_before_it(CitationMode mode, string expected)
    {
        var results = Wire.Quote("""{"3":{"url":"https://a.example/","title":"Tides"}}""");
        var request = $$"""{"model":"m","messages":[{"role":"user","content":"Why?"},{"role":"tool","tool_call_id":"c","content":{{results}}}]}""";
        var body = Start + Chunk("""{"content":[{"type":"thinking","thinking":[{"type":"text","text":"Hm"}]},{"type":"text","text":"They rise."}]}""")
            + Chunk("""{"content":[{"type":"reference","reference_ids":[3]}]}""") + Say(" So.") + End;

        var replay = Replay.Of(Wire.Chat, mode, body, request);

        Assert.StartsWith(expected, replay.Text);
        Assert.Equal(("reference", "Tides", "They rise."), replay.Cited.Select(record => (record.Type, record.Title, record.ClaimText)).Single());
    }
}
