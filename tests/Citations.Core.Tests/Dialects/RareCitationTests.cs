using static Citations.Testing.ChatWire;

namespace Citations.Core.Tests.Dialects;

/// <summary>Citations in forms that few servers use. Each is read, or at least counted.</summary>
public class RareCitationTests
{
    private const string Groq = ""","documents":[{"id":"moss","source":{"type":"text","text":"Moss."}}]""";

    private static readonly string Three = SourceList("https://1.test", "https://2.test", "https://3.test");

    [Theory]
    [InlineData("A.[1, 3] B", "A. B", "1 3")]
    [InlineData("A.[1,2][3]", "A.", "1 2 3")]
    [InlineData("काई हरी है। [1, 3]", "काई हरी है। ", "1 3")]
    [InlineData("| hot[1, 2] |\n**wet[1,3]** (green[2,3]) Node.js [1-2]  \n", "| hot |\n**wet** (green) Node.js   \n", "1 2 1 3 2 3 1 2")]
    [InlineData("影响行为[1,2]。依然存在[1,3]。", "影响行为。依然存在。", "1 2 1 3")]
    [InlineData("Moss [1-3].", "Moss .", "1 2 3")]
    [InlineData("苔[1，2]。", "苔。", "1 2")]
    [InlineData("A.[web:2][web:3] Moss[web:1, web:2] too", "A. Moss too", "2 3 1 2")]
    [InlineData("A.[1, 7]", null, "")]
    [InlineData("It lies in [1, 3] and x = [1, 2].", null, "")]
    [InlineData("It makes [1, 2, 3] here, f([1, 2]) and a[1,2].\n| a | [1, 2] |\n[1, 3]\n", null, "")]
    [InlineData("It yields [1, 2, 3]. They were [1, 3]. Pick between [1-3]. Die Liste ist [1, 2].", null, "")]
    [InlineData("Take grid[1,2] or df.iloc[1, 2], match file[1-3].txt (e.g. [1-3])", null, "")]
    [InlineData("函数在[1,3]上递增，区间为[1, 3]。", null, "")]
    [InlineData("Moss [1, 2]. Fern[2,3].\nIvy [1-2].", "Moss . Fern.\nIvy .", "1 2 2 3 1 2")]
    [InlineData("A.[1, ] [3-1] [1][web]", null, "")]
    public void Several_numbers_in_one_bracket_are_a_citation_each(string text, string? stripped, string numbers)
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Strip, string.Concat(text.Select(character => Say($"{character}", Three))) + End);

        Assert.Equal((stripped ?? text, numbers), (replay.Text, string.Join(' ', replay.Cited.Select(record => record.Number))));
    }

    [Theory]
    [InlineData("A.[1, 7]")]
    [InlineData("A.[1, 2, and 3]")]
    [InlineData("Moss[1, 2] grows.")]
    public void Numbers_that_are_left_are_counted_with_the_reason(string text)
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Strip, Say(text, Three) + End);

        Assert.Equal(1, replay.Unread[UnreadReason.UnmatchedMarker]);
        Assert.Contains("the response's list of sources", replay.Notes[0]);
    }

    [Fact]
    public void Answer_with_a_broken_marker_is_not_said_to_cite_nothing()
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Strip, Wire.Chat.Stream("A.⟦cite¦a, b⟧"), Wire.Chat.Request(Wire.Declare("a")));

        Assert.Contains("broken", Assert.Single(replay.Notes));
    }

    [Theory]
    [InlineData("A.⟦cite¦\na⟧ B")]
    [InlineData("A.⟦cite¦\u00a0a\u3000¦\r\nL1\t⟧ B")]
    [InlineData(@"\ue203A.\uE204\ue200cite\ue202a\ue201 B")]
    public void White_space_and_spelled_out_delimiters_go_with_their_marker(string text)
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Strip, Wire.Chat.Stream(text.Select(character => $"{character}")), Wire.Chat.Request(Wire.Declare("a")));

        Assert.Equal(("A. B", Verdict.Resolved), (replay.Text, Assert.Single(replay.Records).Verdict));
    }

    [Theory]
    [InlineData("`items[:n]`\n```\nrows[cite:3]\n```")]
    [InlineData("Take items[:3] or [url: a.test] [note: b] [c")]
    public void Bracket_delimiters_leave_code_and_other_brackets_alone(string text)
    {
        var options = new CitationOptions { Mode = CitationMode.Strip, Markers = new() { Start = "[", Separator = ":", End = "]" } };

        var replay = Replay.Of(Wire.Chat, options, Wire.Chat.Plain($"A.[cite: a] {text}"), Wire.Chat.Request("<BLOCK id=\"a\">Moss.</BLOCK>"));

        Assert.Equal(($"A. {text}", "a"), (replay.Text, Assert.Single(replay.Records).ReferenceId));
    }

    [Theory]
    [InlineData("document_citation", "document_id", "moss")]
    [InlineData("function_citation", "tool_call_id", "call_7")]
    public void Groq_cites_a_document_or_a_tool_call_of_the_request(string type, string field, string id)
    {
        var annotation = $$$"""{"type":"{{{type}}}","{{{type}}}":{"{{{field}}}":"{{{id}}}","start_index":0,"end_index":5}}""";
        var request = $$"""{"messages":[{"role":"tool","tool_call_id":"call_7","content":"Moss."}]{{Groq}}}""";

        var record = Assert.Single(Replay.Of(Wire.Chat, CitationMode.Observe, Body("Moss. More.", "", annotation), request).Records);

        Assert.Equal((type, id, "Moss.", Verdict.Resolved), (record.Type, record.ReferenceId, record.ClaimText, record.Verdict));
    }

    [Fact]
    public void Venice_sources_are_recorded_and_its_markers_counted()
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Links, Body("Moss.^1^", ""","venice_parameters":{"web_search_citations":[{"url":"https://a.test"}]}"""));

        Assert.Equal("https://a.test", Assert.Single(replay.Records).Url);
        Assert.Equal([UnreadReason.UnmatchedMarker], replay.Unread.Keys);
    }

    [Theory]
    [InlineData("""{"context":{"citations":[{"title":"T"}]}}""", "", 1)]
    [InlineData("""{"annotations":[{"type":"shelf_citation","shelf":4}]}""", "", 1)]
    [InlineData("{}", ""","web_search":[{"link":"https://a.test"}]""", 1)]
    [InlineData("""{"annotations":[{"type":"file","file":{}}]}""", ""","references":[],"usage":{"sources":[1]}""", 0)]
    public void Sources_in_an_unknown_place_are_counted_once(string delta, string more, int count)
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Observe, Chunk(delta, more) + Chunk(delta, more) + Say("Moss.") + End);

        Assert.Equal(count, replay.Unread.GetValueOrDefault(UnreadReason.UnknownCitation));
    }

    [Fact]
    public void Fetched_page_is_cited_with_its_url()
    {
        var fetch = $$$"""{"type":"web_fetch_tool_result","content":{"url":"https://a.test","content":{{{Documents.Text("Moss.")}}}}}""";
        var response = AnthropicWire.Message(fetch, AnthropicWire.TextBlock("So.", AnthropicWire.CharCitation("Moss.", 0, 5)));

        var replay = Replay.Of(Wire.Anthropic, CitationMode.Links, response);

        Assert.Equal(("So.[[1]](https://a.test)", Verdict.Verified), (replay.Text, Assert.Single(replay.Records).Verdict));
    }

    [Theory]
    [InlineData(5, 28)]
    [InlineData(6, 28)]
    [InlineData(13, 27)]
    public void Annotated_image_is_no_citation(int start, int end)
    {
        const string Text = "See:\n![moss](https://a.test)\nNice.";
        var annotation = ResponsesWire.UrlCitation("https://a.test", start, end);
        foreach (var response in new[] { ResponsesWire.Body(Text, annotation), ResponsesWire.Annotated(Text, annotation) })
        {
            var replay = Replay.Of(Wire.Responses, CitationMode.Links, response);

            Assert.Equal((Text, CitationRole.Consulted), (replay.Text, Assert.Single(replay.Records).Role));
        }
    }

    [Fact]
    public void Text_after_a_fallback_is_the_other_models()
    {
        var fallback = AnthropicWire.Open(1, """{"type":"fallback","to":{"model":"spare"}}""") + AnthropicWire.Stop(1);
        var stream = AnthropicWire.Start + AnthropicWire.Block(0, "A⟦cite¦a⟧") + fallback + AnthropicWire.Block(2, "B⟦cite¦a⟧") + AnthropicWire.End;

        Assert.Equal(["claude-test", "spare"], Replay.Of(Wire.Anthropic, CitationMode.Observe, stream).Records.Select(record => record.Model));
    }

    [Fact]
    public void Records_of_a_preset_name_the_model_that_answered()
    {
        var stream = ResponsesWire.Start.Replace("gpt-test", "quick") + ResponsesWire.Say("A⟦cite¦a⟧") + ResponsesWire.End("A⟦cite¦a⟧");
        var request = Wire.Responses.Request(Wire.Declare("a", url: "https://a.test"), ",\"preset\":\"quick\"");

        Assert.Equal("gpt-test", Assert.Single(Replay.Of(Wire.Responses, CitationMode.Observe, stream, request).Records).Model);
    }
}
