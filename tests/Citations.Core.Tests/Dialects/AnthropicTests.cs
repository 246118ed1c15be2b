using static Citations.Testing.AnthropicWire;

namespace Citations.Core.Tests.Dialects;

public class AnthropicTests
{
    private static readonly string Web = WebCitation("https://a.test");

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Citation_before_or_after_its_text_is_tied_to_the_block(bool citationFirst)
    {
        var body = Start + Block(0, "😀 ") + Open(1) + (citationFirst ? Cite(1, Web) + Say(1, "Hi") : Say(1, "Hi") + Cite(1, Web)) + Stop(1) + End;

        var replay = Replay.Of(Wire.Anthropic, CitationMode.Strip, body);

        Assert.Equal(body, replay.Body);
        var record = Assert.Single(replay.Records);
        Assert.Equal(("Hi", 2, 4, Web), (record.ClaimText, record.ClaimStart, record.ClaimEnd, record.Native));
        Assert.Equal(("anthropic", "claude-test", "msg_1"), (record.Dialect, record.Model, record.ResponseId));
        Assert.Equal("😀 Hi[[1]](https://a.test)", Replay.Of(Wire.Anthropic, CitationMode.Links, body).Text);
    }

    [Fact]
    public void All_five_location_types_keep_their_own_values()
    {
        string[] citations =
        [
            CharCitation("q", 3, 9),
            """{"type":"page_location","cited_text":"p\r\n","document_index":1,"document_title":null,"file_id":"file_1","start_page_number":1,"end_page_number":2}""",
            """{"type":"content_block_location","cited_text":"b","document_index":2,"start_block_index":0,"end_block_index":2}""",
            """{"type":"search_result_location","cited_text":"s","source":"https://kb.test/1","title":"KB","search_result_index":4,"start_block_index":1,"end_block_index":3}""",
            Web,
        ];

        var streamed = Replay.Of(Wire.Anthropic, CitationMode.Observe, Start + Block(0, "Claim", citations) + End, request: "");

        Assert.Collection(
            streamed.Records,
            record => Assert.Equal(("char_location", 0, "Notes", 3, 9), (record.Type, record.DocumentIndex, record.DocumentTitle, record.StartCharIndex, record.EndCharIndex)),
            record => Assert.Equal(("p\r\n", "file_1", 1, 2, null), (record.CitedText, record.FileId, record.StartPageNumber, record.EndPageNumber, record.DocumentTitle)),
            record => Assert.Equal((2, 0, 2, null), (record.DocumentIndex, record.StartBlockIndex, record.EndBlockIndex, record.StartCharIndex)),
            record => Assert.Equal(("https://kb.test/1", "KB", 4), (record.Url, record.Title, record.SearchResultIndex)),
            record => Assert.Equal(("https://a.test", "Quoted.", 5), (record.Url, record.CitedText, record.Number)));
        Assert.Equal(streamed.Facts, Replay.Of(Wire.Anthropic, CitationMode.Observe, Message(TextBlock("Claim", citations)), request: "").Facts);
    }

    [Fact]
    public void Link_stays_inside_its_block_and_its_list_item()
    {
        var body = Start + Block(0, "- ") + Block(1, "fact", Web) + Block(2, ".\n- ") + Block(3, "more\n", Web, WebCitation("https://b.test")) + End;

        var client = Replay.Of(Wire.Anthropic, CitationMode.Links, body).Client;

        Assert.Equal(["- ", "fact[[1]](https://a.test)", ".\n- ", "more[[1]](https://a.test)[[2]](https://b.test)\n"], client.Parts);
        Assert.All(client.Citations, citation => Assert.Equal("a+/=", (string?)citation["encrypted_index"]));
    }

    [Fact]
    public void Footer_ends_the_last_text_block()
    {
        var body = Start + Block(0, "One", CharCitation("q", 0, 1)) + Block(1, " and two.") + End;

        var client = Replay.Of(Wire.Anthropic, CitationMode.Links, body, request: "").Client;

        Assert.Equal(["One[1]", " and two.\n\nSources:\n- [1] Notes"], client.Parts);
    }

    [Fact]
    public void Footer_gets_a_block_of_its_own_after_a_server_tool()
    {
        var body = Start + Block(0, "One", CharCitation("q", 0, 1)) + Open(1, SearchResults()) + Stop(1) + End;

        Assert.Equal(["One[1]", "\n\nSources:\n- [1] Notes"], Replay.Of(Wire.Anthropic, CitationMode.Links, body, request: "").Client.Parts);
    }

    [Fact]
    public void Cited_block_inside_a_fence_is_listed_in_the_footer()
    {
        var body = Start + Block(0, "```\n") + Block(1, "run()", Web) + Block(2, "\n```") + End;

        Assert.Equal("```\nrun()\n```\n\nSources:\n- [[1]](https://a.test) A page", Replay.Of(Wire.Anthropic, CitationMode.Links, body).Text);
    }

    [Theory]
    [InlineData("Wow!", "", "", "Wow! [[1]](https://a.test)")]
    [InlineData("See [the ", "report", "](https://x.test)", "See [the report](https://x.test)\n\nSources:\n- [[1]](https://a.test) A page")]
    [InlineData("|a|b|\n|-|-|\n", "|1|2|\n", "End", "|a|b|\n|-|-|\n|1|2|\nEnd\n\nSources:\n- [[1]](https://a.test) A page")]
    public void Link_does_not_damage_the_markdown_around_its_block(string before, string cited, string after, string expected) =>
        Assert.Equal(expected, Replay.Of(Wire.Anthropic, CitationMode.Links, Start + Block(0, before) + Block(1, cited, Web) + Block(2, after) + End).Text);

    [Fact]
    public void Block_is_never_stripped_to_nothing()
    {
        foreach (var body in new[] { Wire.Anthropic.Stream(" ⟦cite¦x⟧"), Wire.Anthropic.Plain(" ⟦cite¦x⟧") })
        {
            Assert.Equal(" \u200b", Replay.Of(Wire.Anthropic, CitationMode.Strip, body).Text);
        }
    }

    [Theory]
    [InlineData(CitationMode.Strip)]
    [InlineData(CitationMode.Links)]
    public void Thinking_and_tool_arguments_are_byte_identical(CitationMode mode)
    {
        var body = Start
            + Open(0, """{"type":"thinking","thinking":""}""")
            + Delta(0, Wire.Marked("""{"type":"thinking_delta","thinking":"[1] ⟦cite¦x⟧"}""")) + Delta(0, """{"type":"signature_delta","signature":"a+/="}""") + Stop(0)
            + Open(1, """{"type":"tool_use","id":"t","name":"f","input":{}}""")
            + Delta(1, Wire.Marked("""{"type":"input_json_delta","partial_json":"{\"a\":\"⟦cite¦x⟧\"}"}""")) + Stop(1) + End;

        var replay = Replay.Of(Wire.Anthropic, mode, body);

        Assert.Equal(body, replay.Body);
        Assert.Empty(replay.Records);
    }

    [Fact]
    public void Search_results_that_are_never_cited_are_consulted()
    {
        var body = Start + Open(0, SearchResults("https://a.test", "https://b.test", "https://b.test")) + Stop(0) + Block(1, "Hi", Web) + End;

        var records = Replay.Of(Wire.Anthropic, CitationMode.Observe, body).Records;

        Assert.Equal([(CitationRole.Cited, "https://a.test"), (CitationRole.Consulted, "https://b.test")], records.Select(record => (record.Role, record.Url)));
        Assert.Single(Replay.Of(Wire.Anthropic, new CitationOptions { Record = new() { Consulted = false } }, body).Records);
    }

    [Fact]
    public void Cited_block_without_text_has_a_record_and_no_claim()
    {
        var record = Assert.Single(Replay.Of(Wire.Anthropic, CitationMode.Observe, Start + Open(0) + Cite(0, Web) + Stop(0) + End).Records);

        Assert.Equal((CitationRole.Cited, null, null), (record.Role, record.ClaimText, record.ClaimStart));
    }

    [Fact]
    public void Error_event_comes_after_the_text_that_was_held()
    {
        var replay = Replay.Of(Wire.Anthropic, CitationMode.Strip, Start + Open(0) + Say(0, "See [[") + "event: error\ndata: {\"type\":\"error\",\"error\":{}}\n\n");

        Assert.Equal("See [[", replay.Text);
        Assert.Equal("error", (string?)replay.Client.Events[^1]["type"]);
        Assert.False(replay.IsComplete);
    }
}
