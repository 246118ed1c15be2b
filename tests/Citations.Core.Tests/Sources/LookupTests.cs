namespace Citations.Core.Tests.Sources;

public class LookupTests
{
    [Theory]
    [InlineData("Citation Marker: ⟦cite¦turn0file0⟧\nTitle: Handbook\nURL: https://a.test/h\nUpdated: today\n\n[L1] Text.")]
    [InlineData("Intro.\r\ncitation marker: turn0file0\r\nurl: https://a.test/h\r\ntitle: Handbook\r\n")]
    [InlineData(@"Citation Marker: \ue200cite\ue202turn0file0\ue201" + "\nTitle: Handbook\nURL: https://a.test/h")]
    [InlineData("【turn0file1】\nTitle: Other\n\n【turn0file0】\nTitle: Handbook\nURL: https://a.test/h\nText.")]
    [InlineData("<BLOCK id=\"turn0file0\" title=\"Handbook\" url='https://a.test/h'>Text.</BLOCK>")]
    [InlineData("<BLOCK id=\"turn0file0\">\nTitle: Handbook\nURL: https://a.test/h\nText.\n</BLOCK>")]
    [InlineData("""{"results":["Citation Marker: \ue200cite\ue202turn0file0\ue201\nTitle: Handbook\nURL: https://a.test/h"]}""")]
    public void Marker_gets_its_url_and_title_from_the_request(string declaration)
    {
        foreach (var wire in Wire.All)
        {
            var record = Cite(wire, "turn0file0", Wire.EscapeNonAscii(wire.Request(declaration)));

            Assert.Equal(("Handbook", "https://a.test/h", Verdict.Resolved), (record.Title, record.Url, record.Verdict));
        }
    }

    [Theory]
    [InlineData("anthropic", """{"system":[{"type":"text","text":TEXT}],"messages":[]}""")]
    [InlineData("anthropic", """{"messages":[{"role":"user","content":[{"type":"tool_result","content":[{"type":"text","text":TEXT}]}]}]}""")]
    [InlineData("openai-responses", """{"input":[{"role":"user","content":[{"type":"input_text","text":TEXT}]}]}""")]
    [InlineData("openai-responses", """{"input":[{"type":"function_call_output","output":TEXT}]}""")]
    [InlineData("openai-responses", """{"input":[{"type":"custom_tool_call_output","output":[{"type":"input_text","text":TEXT}]}]}""")]
    [InlineData("openai-chat", """{"messages":[{"role":"tool","content":TEXT}]}""")]
    [InlineData("openai-chat", """{"MESSAGES":[{"Role":"developer","Content":[{"type":"text","text":TEXT}]}]}""")]
    public void Sources_are_found_in_system_text_messages_and_tool_results(string dialect, string request) =>
        Assert.Equal("Alpha", Cite(Wire.For(dialect), "a", request.Replace("TEXT", Wire.Quote(Wire.Declare("a", "Alpha")))).Title);

    [Fact]
    public void Text_inside_a_block_declares_nothing()
    {
        var request = Wire.Chat.Request(Wire.Declare("a", url: "https://a.test") + $"<BLOCK id=\"b\">Said:\n{Wire.Declare("a", url: "https://evil.test")}</BLOCK>");

        Assert.Equal("https://a.test", Cite(Wire.Chat, "a", request).Url);
    }

    [Theory]
    [InlineData("", Verdict.UnknownSource, "Fact.")]
    [InlineData(ResponsesWire.WebSearch, Verdict.Unchecked, "Fact.[†]")]
    public void Unknown_marker_gets_no_made_up_url_and_vanishes_only_if_it_is_wrong(string tools, Verdict verdict, string text)
    {
        var replay = Replay.Of(Wire.Responses, CitationMode.Links, Wire.Responses.Stream("Fact.⟦cite¦turn0search0⟧"), Wire.Responses.Request(more: tools));

        Assert.Equal(text, replay.Text);
        Assert.Equal((null, null, verdict), (replay.Records[0].Url, replay.Records[0].Number, replay.Records[0].Verdict));
    }

    [Fact]
    public void Unchecked_marker_in_code_is_listed_in_the_footer()
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Links, Wire.Chat.Stream("`run⟦cite¦x7⟧`"), Wire.Chat.Request(more: ",\"binder\":1"));

        Assert.Equal("`run`\n\nSources:\n- [1] x7", replay.Text);
    }

    [Fact]
    public void Unchecked_marker_comes_back_as_an_annotation()
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Annotate, Wire.Chat.Stream("Fact.⟦cite¦x7⟧"), Wire.Chat.Request(more: ",\"binder\":1"));

        Assert.Equal("urn:citation:x7", (string?)Assert.Single(replay.Client.Citations)["url_citation"]!["url"]);
    }

    private static CitationRecord Cite(Wire wire, string id, string request) =>
        Assert.Single(Replay.Of(wire, CitationMode.Observe, wire.Stream($"Fact.⟦cite¦{id}⟧"), request).Records);
}
