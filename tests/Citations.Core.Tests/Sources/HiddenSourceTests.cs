using System.Text.Json.Nodes;

namespace Citations.Core.Tests.Sources;

/// <summary>An id that is nowhere in the request is called wrong only if all of the request is known to hide nothing.</summary>
public class HiddenSourceTests
{
    public static TheoryData<string> Dialects => [.. Wire.WithAllSources.Select(wire => wire.Dialect)];

    [Theory]
    [InlineData("anthropic", """{"thread":{"type":"continue","previous_message_id":"m0"}}""")]
    [InlineData("anthropic", """{"container":"c1"}""")]
    [InlineData("anthropic", """{"model":"acme/m:online"}""")]
    [InlineData("anthropic", """{"messages":[{"role":"user","content":[{"type":"binder","id":"b"}]}]}""")]
    [InlineData("anthropic", """{"messages":[{"role":"user","content":[{"type":"tool_result","content":[{"type":"binder"}]}]}]}""")]
    [InlineData("anthropic", """{"messages":[{"role":"assistant","content":[{"type":"mcp_tool_result","content":[]}]}]}""")]
    [InlineData("anthropic", """{"messages":[{"role":"system","content":[{"type":"tool_addition","tool":{"definition":{"type":"web_fetch_1"}}}]}]}""")]
    [InlineData("openai-chat", """{"model":"@preset/garden"}""")]
    [InlineData("openai-chat", """{"models":["a/b","a/c@preset/garden"]}""")]
    [InlineData("openai-chat", """{"model":"llama:enable_web_search=on"}""")]
    [InlineData("openai-chat", """{"preset":"garden"}""")]
    [InlineData("openai-chat", """{"messages":[{"role":"user","content":"Why?","attachments":["f1"]}]}""")]
    [InlineData("openai-chat", """{"messages":[{"role":"user","content":[{"type":"text","text":"Why?","binder":"b"}]}]}""")]
    [InlineData("openai-chat", """{"messages":[{"role":"user","content":{"type":"binder"}}]}""")]
    [InlineData("openai-chat", """{"tools":[{"googleSearch":{}}]}""")]
    [InlineData("openai-chat", """{"chat_template_kwargs":{"documents":[{"text":"T"}]}}""")]
    [InlineData("anthropic", """{"messages":[{"role":"user","content":[{"type":"tool_result","binder":"b"}]}]}""")]
    [InlineData("openai-responses", """{"input":[{"type":"binder_output"}]}""")]
    [InlineData("openai-responses", """{"preset":"quick"}""")]
    [InlineData("openai-responses", """{"input":[{"type":"computer_call_output","output":{"type":"computer_screenshot"}}]}""")]
    [InlineData("gemini", """{"contents":[{"role":"model","parts":[{"toolResponse":{"id":"t"}}]}]}""")]
    [InlineData("gemini", """{"contents":[{"parts":[{"functionResponse":{"parts":[{"inlineData":{}}]}}]}]}""")]
    [InlineData("cohere", """{"connectors":[{"id":"web"}]}""")]
    [InlineData("openai-chat", """{"messages":[{"role":"cache","content":"cache_id=c1"}]}""")]
    [InlineData("openai-chat", """{"messages":[{"role":"system","content":"fileid://file-1"}]}""")]
    [InlineData("openai-chat", """{"plugins":[{"id":"response-healing"},{"id":"web"}]}""")]
    [InlineData("openai-responses", """{"input":[{"role":"binder","content":"b"}]}""")]
    [InlineData("anthropic", """{"messages":[{"role":"binder","content":"b"}]}""")]
    [InlineData("gemini", """{"contents":[{"role":"binder","parts":[]}]}""")]
    [InlineData("cohere", """{"messages":[{"role":"binder","content":"b"}]}""")]
    [InlineData("cohere", """{"model":"@preset/garden"}""")]
    [InlineData("openai-chat", """{"model":"compound-mini"}""")]
    public void Request_that_may_hide_sources_accuses_no_one(string dialect, string fields) =>
        Assert.Equal(Verdict.Unchecked, CiteUnknown(dialect, fields).Verdict);

    [Theory]
    [InlineData("anthropic", """{"thread":{"type":"create"},"top_k":5,"thinking":{"type":"adaptive"},"anthropic_version":"v"}""")]
    [InlineData("anthropic", """{"messages":[{"role":"assistant","content":[{"type":"thinking","thinking":"Hm.","signature":"s"},{"type":"tool_use","id":"t"}]}]}""")]
    [InlineData("openai-chat", """{"top_k":40,"min_p":0.1,"repetition_penalty":1.1,"chat_template_kwargs":{"enable_thinking":false}}""")]
    [InlineData("openai-chat", """{"options":{"num_ctx":8192},"keep_alive":"5m","think":true}""")]
    [InlineData("openai-chat", """{"provider":{"order":["a"]},"transforms":["middle-out"],"usage":{"include":true},"plugins":[]}""")]
    [InlineData("openai-chat", """{"model":"NousResearch/Hermes-3"}""")]
    [InlineData("openai-responses", """{"store":false,"include":["reasoning.encrypted_content"],"input":[{"type":"reasoning","summary":[]}]}""")]
    [InlineData("openai-responses", """{"moderation":{},"tools":[{"type":"shell","environment":{"type":"local"}}]}""")]
    [InlineData("gemini", """{"safety_settings":[{}],"generationConfig":{"topK":3},"tools":[{"function_declarations":[{}]}]}""")]
    [InlineData("cohere", """{"k":3,"p":0.9,"citation_options":{"mode":"FAST"}}""")]
    [InlineData("openai-chat", """{"plugins":[{"id":"response-healing"},{"id":"web","enabled":false}],"search_parameters":{"mode":"off"}}""")]
    [InlineData("openai-chat", """{"sampling_seed":1,"num_keep":4,"messages":[{"role":"assistant","id":"m","thinking_blocks":[{}]}]}""")]
    public void Ordinary_request_is_still_checked(string dialect, string fields) =>
        Assert.Equal(Verdict.UnknownSource, CiteUnknown(dialect, fields).Verdict);

    [Theory, MemberData(nameof(Dialects))]
    public void Unknown_field_is_named_and_hides_sources_only_if_it_is_in_use(string dialect)
    {
        var hidden = CiteUnknown(dialect, """{"binder":{}}""");

        Assert.Equal(Verdict.Unchecked, hidden.Verdict);
        Assert.EndsWith(": binder", hidden.VerdictDetail);
        Assert.Equal(Verdict.UnknownSource, CiteUnknown(dialect, """{"a":null,"b":false,"c":[]}""").Verdict);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Continued_thread_may_count_documents_from_its_earlier_turns(int index)
    {
        var request = Merge(Documents.Request(Documents.Text("Another text.")), """{"thread":{"type":"continue"}}""");
        var response = AnthropicWire.Message(AnthropicWire.TextBlock("Fact.", AnthropicWire.CharCitation("True words.", 0, 11, index)));

        var replay = Replay.Of(Wire.Anthropic, CitationMode.Links, response, request);

        Assert.Equal(Verdict.Unchecked, Assert.Single(replay.Records).Verdict);
        Assert.StartsWith("Fact.[1]", replay.Text);
    }

    [Theory]
    [InlineData("", Verdict.OutOfRange)]
    [InlineData(""","previous_response_id":"r0" """, Verdict.Unchecked)]
    public void Stored_history_may_have_more_lines_of_a_source(string more, Verdict verdict)
    {
        var request = Wire.Responses.Request(Wire.Declare("a"), more);

        var replay = Replay.Of(Wire.Responses, CitationMode.Observe, Wire.Responses.Stream("Fact.⟦cite¦a¦L40⟧"), request);

        Assert.Equal(verdict, Assert.Single(replay.Records).Verdict);
    }

    [Theory]
    [InlineData("doc:0:1", Verdict.Resolved, "Moon")]
    [InlineData("doc:3:9", Verdict.Unchecked, null)]
    [InlineData("doc:9", Verdict.UnknownSource, null)]
    public void Cohere_id_of_three_parts_ends_with_the_documents_position(string id, Verdict verdict, string? title)
    {
        var response = CohereWire.Body("Fact.", CohereWire.Citation(0, 5, "Fact.", id));

        var record = Assert.Single(Replay.Of(Wire.Cohere, CitationMode.Observe, response, Wire.Cohere.Request(more: CohereWire.WithDocuments)).Records);

        Assert.Equal((id, verdict, title), (record.ReferenceId, record.Verdict, record.Title));
    }

    [Theory]
    [InlineData("Sources look like `<BLOCK id=\"a\">their text</BLOCK>`.")]
    [InlineData("Each comes as\n<BLOCK id=\"a\"> ... </BLOCK>")]
    [InlineData("For example:\nCitation Marker: ⟦cite¦a⟧\nTitle: Some title")]
    public void Example_in_the_instructions_does_not_replace_the_source(string example)
    {
        var request = Wire.Chat.Request($"<BLOCK id=\"a\" url=\"https://a.test\">Moss is green.</BLOCK>\n\n{example}");

        var record = Assert.Single(Replay.Of(Wire.Chat, CitationMode.Observe, Wire.Chat.Plain("Fact.⟦cite¦a⟧"), request).Records);

        Assert.Equal(("https://a.test", "Moss is green."), (record.Url, record.CitedText));
    }

    private static CitationRecord CiteUnknown(string dialect, string fields)
    {
        var wire = Wire.For(dialect);
        return Assert.Single(Replay.Of(wire, CitationMode.Links, wire.Stream("Fact.⟦cite¦turn4file2⟧"), Merge(wire.Request(), fields)).Records);
    }

    private static string Merge(string request, string fields)
    {
        var merged = JsonNode.Parse(request)!;
        foreach (var (name, value) in JsonNode.Parse(fields)!.AsObject())
        {
            merged[name] = value?.DeepClone();
        }

        return merged.ToJsonString();
    }
}
