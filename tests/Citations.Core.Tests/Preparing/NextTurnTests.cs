using System.Text;
using System.Text.Json.Nodes;

namespace Citations.Core.Tests.Preparing;

/// <summary>What the gateway adds to a request or an answer must not get a later request refused.</summary>
public class NextTurnTests
{
    private const string Rule = "Name each source.";
    private const string Source = "<BLOCK id='a' url='https://a.test'>Moss.</BLOCK><BLOCK id='b'>Fern.</BLOCK>";
    private const string Result = $$"""{"role":"user","content":[{"type":"tool_result","content":"{{Source}}"}]}""";

    private static readonly CitationOptions Annotating = new() { Mode = CitationMode.Annotate };
    private static readonly CitationOptions Preparing = new() { Prepare = new() { Documents = true, Instructions = true, InstructionsText = Rule } };

    [Fact]
    public void Continued_thread_gets_the_instructions_beside_its_source_and_no_system_text()
    {
        var sent = Send(Preparing, "/v1/messages", $$"""{"thread":{"type":"continue"},"messages":[{{Result}}]}""");

        Assert.Null(sent["system"]);
        Assert.Equal(Rule, (string?)sent["messages"]![0]!["content"]![1]!["text"]);
    }

    [Fact]
    public void First_message_of_an_unknown_role_stays_first()
    {
        var request = $$"""{"messages":[{"role":"cache","content":"cache_id=c1"},{"role":"user","content":"{{Source}}"}]}""";

        var sent = Send(Preparing, Wire.Chat.Path, request)["messages"]!.AsArray();

        Assert.Equal(["cache", "user"], sent.Select(message => (string?)message!["role"]));
        Assert.Contains(Rule, $"{sent[1]}");
    }

    [Theory]
    [InlineData("direct", 2, "Go on.")]
    [InlineData("code_execution_1", 1, $"Go on.\n\n{Rule}")]
    public void Reply_to_waiting_code_holds_only_results_and_leaves_the_instructions_to_the_next_message(string caller, int blocks, string next)
    {
        var call = $$$"""{"role":"assistant","content":[{"type":"tool_use","caller":{"type":"{{{caller}}}"}}]}""";

        var sent = Send(Preparing, "/v1/messages", $$"""{"messages":[{{call}},{{Result}},{"role":"user","content":"Go on."}]}""")["messages"]!;

        Assert.Equal((blocks, next), (sent[1]!["content"]!.AsArray().Count, (string?)sent[2]!["content"]));
    }

    [Theory]
    [InlineData("""{"type":"document","source":{"type":"text","data":"Moss."},"cache_control":{"ttl":"1h"},"next_mark":1}""")]
    [InlineData("""{"type":"search_result","source":"s","content":[{"type":"text","text":"Moss.","cache_control":{"ttl":"1h"}}],"next_mark":1}""")]
    public void Rendered_document_keeps_its_other_fields(string block)
    {
        var part = Send(Preparing, Wire.Chat.Path, Documents.Request(block))["messages"]![1]!["content"]![0]!.AsObject();

        Assert.Equal(["cache_control", "next_mark", "text", "type"], part.Select(field => field.Key).Order());
        Assert.Equal("1h", (string?)part["cache_control"]!["ttl"]);
    }

    [Theory]
    [InlineData("true", "input")]
    [InlineData("false", "instructions")]
    public void Stored_response_has_the_instructions_in_the_input_that_later_turns_inherit(string store, string field)
    {
        var sent = Send(Preparing, Wire.Responses.Path, $$"""{"store":{{store}},"instructions":"Be brief.","input":"{{Source}}"}""");

        Assert.Equal([field], sent.AsObject().Where(pair => $"{pair.Value}".Contains(Rule)).Select(pair => pair.Key));
    }

    [Theory]
    [InlineData("anthropic", """{"messages":[{"role":"assistant","content":[{"type":"text","text":"T"@}]}]}""", "citations", "")]
    [InlineData("anthropic", """{"requests":[{"params":{"messages":[{"role":"assistant","content":[{"text":"T"@}]}]}}]}""", "citations", "")]
    [InlineData("openai-chat", """{"messages":[{"role":"assistant","content":"T"@}]}""", "annotations", "")]
    [InlineData("openai-responses", """{"input":[{"role":"assistant","content":[{"text":"T"@}]}]}""", "annotations", ",\"annotations\":[]")]
    [InlineData("cohere", """{"messages":[{"role":"assistant","content":"T"@}]}""", "citations", "")]
    public void Our_annotations_are_taken_out_on_any_path(string dialect, string turn, string field, string left)
    {
        var wire = Wire.For(dialect);
        var ours = Replay.Of(wire, Annotating, wire.Plain("One.⟦cite¦a⟧ Two.⟦cite¦b⟧"), wire.Request(Source)).Client.Citations;
        var request = turn.Replace("@", $",\"{field}\":[{string.Join(',', ours.Select(citation => citation.ToJsonString()))}]");

        Assert.Equal(2, ours.Count);
        Assert.All([wire.Path, "/model/m/invoke"], path => Assert.Equal(turn.Replace("@", left), Send(Annotating, path, request).ToJsonString()));
    }

    [Fact]
    public void Annotations_that_a_provider_needs_back_stay()
    {
        const string Turn = """{"messages":[{"role":"assistant","annotations":[{"type":"file","file":{}},{"type":"url_citation","url_citation":{"content":"C"}}]}]}""";

        Assert.Equal(Turn, Send(Annotating, Wire.Chat.Path, Turn).ToJsonString());
    }

    private static JsonNode Send(CitationOptions options, string path, string request)
    {
        using var exchange = new Exchange(options, new() { Path = path }, Encoding.UTF8.GetBytes(request), _ => { });
        return JsonNode.Parse(exchange.UpstreamRequest.Span)!;
    }
}
