using System.Buffers;
using System.Text;
using Citations.Core.Hosting;

namespace Citations.Core.Tests.Sources;

public class ChainedTurnTests
{
    private static readonly string Alpha = Wire.Declare("a", "Alpha");

    private AnswerMemory _memory = new();

    public static TheoryData<string> Dialects => ["openai-responses", "gemini-interactions", "anthropic"];

    [Theory, MemberData(nameof(Dialects))]
    public void Source_of_any_earlier_turn_is_found_and_an_invented_one_is_wrong(string dialect)
    {
        var wire = Wire.For(dialect);
        Turn(wire, "t1", previous: null, Alpha);
        Turn(wire, "t2", "t1", "And?");

        Assert.Equal("Alpha resolved, nobody unknown_source", Turn(wire, "t3", "t2", "So?", "So.⟦cite¦a¦nobody⟧"));
    }

    [Theory, MemberData(nameof(Dialects))]
    public void Branches_stay_apart(string dialect)
    {
        var wire = Wire.For(dialect);
        Turn(wire, "t1", previous: null, Alpha);
        Turn(wire, "left", "t1", Wire.Declare("b", "Left") + Wire.Declare("c", "Only left"));
        Turn(wire, "right", "t1", Wire.Declare("b", "Right"));

        Assert.Equal("Alpha resolved, Right resolved, c unknown_source", Turn(wire, "t3", "right", "So?", "So.⟦cite¦a¦b¦c⟧"));
        Assert.Equal("Alpha resolved, Left resolved, Only left resolved", Turn(wire, "t4", "left", "So?", "So.⟦cite¦a¦b¦c⟧"));
    }

    [Theory]
    [InlineData("r", "another")]
    [InlineData("another", "caller")]
    public void Another_caller_or_route_finds_nothing(string route, string caller)
    {
        Turn(Wire.Responses, "t1", previous: null, Alpha);

        Assert.Equal("a unchecked", Run(Wire.Responses, "t2", Request(Wire.Responses, "t1", "So?"), Wire.Responses.Stream("So.⟦cite¦a⟧"), new() { Route = route, Caller = caller }));
    }

    [Theory, MemberData(nameof(Dialects))]
    public void Missed_turn_excuses_unknown_ids_in_every_turn_after_it(string dialect)
    {
        var wire = Wire.For(dialect);
        Turn(wire, "t2", "missed", Alpha);

        Assert.Equal("Alpha resolved, nobody unchecked", Turn(wire, "t3", "t2", "So?", "So.⟦cite¦a¦nobody⟧"));
    }

    [Fact]
    public void Oldest_turns_are_forgotten_first()
    {
        _memory = new(historyBytes: 4 << 10);
        for (var turn = 0; turn < 20; turn++)
        {
            Turn(Wire.Responses, $"t{turn}", previous: null, Alpha);
        }

        Assert.Equal("a unchecked", Turn(Wire.Responses, "x", "t0", "So?", "So.⟦cite¦a⟧"));
        Assert.Equal("Alpha resolved", Turn(Wire.Responses, "y", "t19", "So?", "So.⟦cite¦a⟧"));
    }

    [Fact]
    public void Server_that_repeats_an_id_makes_no_loop()
    {
        Turn(Wire.Responses, "same", previous: null, "Hello.");
        Turn(Wire.Responses, "same", "same", Alpha);

        Assert.Equal("Alpha resolved, nobody unchecked", Turn(Wire.Responses, "same", "same", "So?", "So.⟦cite¦a¦nobody⟧"));
    }

    [Theory]
    [InlineData("openai-responses")]
    [InlineData("gemini-interactions")]
    public void Instructions_and_turns_that_are_not_stored_do_not_carry_over(string dialect)
    {
        var wire = Wire.For(dialect);
        Run(wire, "t1", wire.Request(Alpha), wire.Stream("So.⟦cite¦a⟧"));
        Run(wire, "t2", Request(wire, previous: null, Alpha).Replace("{\"model", "{\"store\":false,\"model"), wire.Stream("So."));

        Assert.Equal("a unchecked", Turn(wire, "t3", "t1", "So?", "So.⟦cite¦a⟧"));
        Assert.Equal("a unchecked", Turn(wire, "t4", "t2", "So?", "So.⟦cite¦a⟧"));
    }

    [Fact]
    public void Applications_own_list_carries_over_and_the_latest_wins()
    {
        static string List(string name) => $"Cite as [1].\n<source id=\"1\" name=\"{name}\">Tea is hot today.</source>\n<source id=\"2\" name=\"ice\">Ice is cold today.</source>";
        Turn(Wire.Responses, "t1", previous: null, List("old"));

        Assert.Equal("old resolved, 7 unknown_source", Turn(Wire.Responses, "t2", "t1", "So?", "Hot [1]. So [7]."));
        Assert.Equal("new resolved", Turn(Wire.Responses, "t3", "t2", List("new"), "Hot [1]."));
    }

    [Fact]
    public void Id_that_an_earlier_answer_may_have_cited_is_not_called_invented()
    {
        const string List = "Cite as [1].\n<source id=\"1\">Tea is hot today.</source>\n<source id=\"2\">Ice is cold today.</source>";
        Run(Wire.Responses, "t1", """{"input":[{"role":"assistant","content":"So [7]."},{"role":"user","content":"And?"}]}""", Wire.Responses.Stream("So."));
        Run(Wire.Responses, "t2", Wire.Responses.Request(Alpha, ",\"background\":true"), Wire.Responses.Plain(""));

        Assert.Equal("8 unknown_source", Turn(Wire.Responses, "t3", "t1", List, "Tea is hot [7]. Ice is cold [8]."));
        Assert.Equal("8 unchecked", Turn(Wire.Responses, "t4", "t2", List, "Ice is cold [8]."));
    }

    [Fact]
    public void Conversation_finds_its_sources_and_accuses_no_one()
    {
        static string Say(string input) => $$"""{"conversation":{"id":"conv_1"},"input":{{Wire.Quote(input)}}}""";
        Run(Wire.Responses, "t1", Say(Alpha), Wire.Responses.Stream("So."));
        Run(Wire.Responses, "t2", Say("And?"), Wire.Responses.Stream("So."));

        Assert.Equal("Alpha resolved, nobody unchecked", Run(Wire.Responses, "t3", Say("So?"), Wire.Responses.Stream("So.⟦cite¦a¦nobody⟧")));
    }

    [Fact]
    public void Page_that_an_earlier_search_found_is_resolved()
    {
        const string Search = """{"type":"web_search_call","action":{"sources":[{"url":"https://a.test"}]}},""";
        Run(Wire.Responses, "t1", Wire.Responses.Request(more: ResponsesWire.WebSearch), Wire.Responses.Plain("So.").Replace("\"output\":[", "\"output\":[" + Search));

        Assert.Equal("A page resolved", Run(Wire.Responses, "t2", Request(Wire.Responses, "t1", "So?"), ResponsesWire.Body("Hot.", ResponsesWire.UrlCitation("https://a.test", 0, 4))));
    }

    [Fact]
    public void Prepared_document_is_found_under_the_id_that_it_was_given()
    {
        var options = new CitationOptions { Prepare = new() { Documents = true } };
        Run(Wire.Responses, "t1", $$"""{"input":[{"role":"user","content":[{{Documents.Text("Tea is hot.")}}]}]}""", Wire.Responses.Stream("So."), options: options);

        Assert.Equal("Notes resolved", Run(Wire.Responses, "t2", Request(Wire.Responses, "t1", "So?"), Wire.Responses.Stream("Hot.⟦cite¦block1⟧"), options: options));
    }

    [Theory]
    [InlineData("Tea is hot.", 0, "Notes verified")]
    [InlineData("Tea is wet.", 0, "Notes mismatch")]
    [InlineData("Ice is wet.", 0, "Notes unchecked")]
    [InlineData("Ice is wet.", 1, "Notes verified")]
    [InlineData("Ice is wet.", 2, "Notes unknown_source")]
    public void Threads_documents_are_counted_through_its_turns(string quote, int index, string expected)
    {
        static string Give(string? previous, string text) => Request(Wire.Anthropic, previous, "X").Replace("\"X\"", $"[{Documents.Text(text)}]");
        Run(Wire.Anthropic, "t1", Give(previous: null, "Tea is hot."), Wire.Anthropic.Stream("So."));

        var answer = AnthropicWire.Message(AnthropicWire.TextBlock("So.", AnthropicWire.CharCitation(quote, 0, 11, index)));

        Assert.Equal(expected, Run(Wire.Anthropic, "t2", Give("t1", "Ice is wet."), answer));
    }

    private static string Request(Wire wire, string? previous, string input)
    {
        var thread = previous is null ? "\"create\"" : $"\"continue\",\"previous_message_id\":\"{previous}\"";
        var field = wire == Wire.Responses ? "previous_response_id" : "previous_interaction_id";
        var link = wire == Wire.Anthropic ? $",\"thread\":{{\"type\":{thread}}}" : previous is null ? "" : $",\"{field}\":\"{previous}\"";
        return wire.Request(more: link).Replace("\"Why?\"", Wire.Quote(input));
    }

    private string Turn(Wire wire, string id, string? previous, string input, string answer = "So.") =>
        Run(wire, id, Request(wire, previous, input), wire.Stream(answer));

    private string Run(Wire wire, string id, string request, string response, ExchangeInfo? info = null, CitationOptions? options = null)
    {
        List<CitationRecord> records = [];
        info = (info ?? new() { Route = "r", Caller = "caller" }) with { Path = wire.Path, Memory = _memory };
        using var exchange = new Exchange(options ?? new(), info, Encoding.UTF8.GetBytes(request), records.Add);

        // It is not finished: a client can send its next turn as soon as it has the last event.
        exchange.Push(wire.Bytes(response.Replace("resp_1", id).Replace("v1_1", id).Replace("msg_1", id)), new ArrayBufferWriter<byte>());
        return string.Join(", ", records.Where(record => record.Role == CitationRole.Cited).Select(record => $"{record.Title ?? record.ReferenceId} {WireName.Of(record.Verdict!.Value)}"));
    }
}
