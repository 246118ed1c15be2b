namespace Citations.Core.Tests.Markers;

/// <summary>Answers that are JSON though no field of the request says so.</summary>
public class JsonAnswerTests
{
    private static readonly string Sources = Wire.Declare("a", url: "https://a.test") + Wire.Declare("b", "No link");
    private static readonly string List = ChatWire.SourceList("https://one.test", "https://two.test");

    public static TheoryData<string> Dialects => [.. Wire.All.Select(wire => wire.Dialect)];

    [Theory]
    [InlineData("""{"say":"Moss.[1]","rows":[2]}""", """{"say":"Moss.","rows":[2]}""")]
    [InlineData("""{"say":"A \"b\" \\","rows": [1, 2], "c":"D[2]"}""", """{"say":"A \"b\" \\","rows": [1, 2], "c":"D"}""")]
    [InlineData(" [\n{\"say\":\"Moss.⟦cite¦b⟧\"},\n[1]\n]\n", " [\n{\"say\":\"Moss.\"},\n[1]\n]\n")]
    [InlineData("```json\n{\"say\":\"Moss.⟦cite¦b⟧\"}\n```", "```json\n{\"say\":\"Moss.\"}\n```")]
    [InlineData("<think>Hm.</think>\n{\"say\":\"⟦cite¦b⟧\",\"rows\":[2]}", "<think>Hm.</think>\n{\"say\":\"\",\"rows\":[2]}")]
    [InlineData("{\"rows\":[1]}\n{\"rows\":[2]}", null)]
    [InlineData("{\"say\":\"⟦cite¦b⟧\",\"rows\":[2],\"cut", "{\"say\":\"\",\"rows\":[2],\"cut")]
    [InlineData("[1, 2]", null)]
    [InlineData("[2]\n", null)]
    [InlineData("Here: <json>{\"rows\":[2]}</json>", null)]
    [InlineData("Here:\n[\n  [1, 2]\n]", null)]
    [InlineData("Here:\n[\n{\"rows\":[2]},\n[1],\n\"Moss.[1]\"\n]", "Here:\n[\n{\"rows\":[2]},\n[1],\n\"Moss.\"\n]")]
    [InlineData("{\"mean\": NaN, \"top\": -Infinity, \"rows\": [2]}", null)]
    [InlineData("{'say': 'Moss.⟦cite¦b⟧', 'wet': True, 'rows': [2]}", "{'say': 'Moss.', 'wet': True, 'rows': [2]}")]
    [InlineData("{\n// which rows\n\"rows\": [2]\n}", null)]
    [InlineData("Hm.\n</think>\n{\"say\":\"⟦cite¦b⟧\"}", "Hm.\n</think>\n{\"say\":\"\"}")]
    public void Json_gets_no_link_and_no_footer_and_loses_only_markers_in_its_strings(string answer, string? stripped)
    {
        Assert.Equal(answer.Replace("⟦cite¦b⟧", "[3]"), OneCharacterAtATime(answer, CitationMode.Links).Text);
        Assert.Equal(stripped ?? answer, OneCharacterAtATime(answer, CitationMode.Strip).Text);
    }

    [Theory]
    [InlineData("{\"rows\":[2]}\nSo it is.[1]", "{\"rows\":[2]}\nSo it is.[[1]](https://one.test)")]
    [InlineData("{x} is a set.[1]", "{x} is a set.[[1]](https://one.test)")]
    [InlineData("[0, 1) is open.\nSo.[1]", "[0, 1) is open.\nSo.[[1]](https://one.test)")]
    [InlineData("{\"rows\":[2]}⟦cite¦a⟧", "{\"rows\":[2]}[[3]](https://a.test)")]
    [InlineData("Set:\n{\"mode\": \"a}\nSo.[1]", "Set:\n{\"mode\": \"a}\nSo.[[1]](https://one.test)")]
    [InlineData("{\"say\":\"⟦cite¦b⟧⟦cite¦zz⟧\"} Done.", "{\"say\":\"[3]\"} Done.\n\nSources:\n- [3] No link")]
    [InlineData("[1/2] Boil.[1]", "[1/2] Boil.[[1]](https://one.test)")]
    [InlineData("['90s] Moss\nSo.[1]", "['90s] Moss\nSo.[[1]](https://one.test)")]
    [InlineData("So {f'(x)} and x^{'} hold.[1]", "So {f'(x)} and x^{'} hold.[[1]](https://one.test)")]
    [InlineData("[2020's best] Moss.⟦cite¦a⟧", "[2020's best] Moss.[[3]](https://a.test)")]
    public void Only_the_json_is_left_alone(string answer, string linked) => Assert.Equal(linked, OneCharacterAtATime(answer, CitationMode.Links).Text);

    [Theory]
    [InlineData("[[1],[2]]")]
    [InlineData("Here:\n[\n  [1],\n  [2]\n]")]
    public void Nested_array_is_not_counted_as_a_missed_citation(string answer) => Assert.Empty(OneCharacterAtATime(answer, CitationMode.Observe).Unread);

    [Theory, MemberData(nameof(Dialects))]
    public void Markers_in_json_are_recorded_in_every_dialect(string dialect)
    {
        const string Answer = """{"say":"Moss.⟦cite¦a⟧ Fern.⟦cite¦b⟧"}""";
        var wire = Wire.For(dialect);
        foreach (var response in new[] { wire.Plain(Answer), wire.Stream(Answer.Select(character => $"{character}")) })
        {
            var replay = Replay.Of(wire, CitationMode.Links, response, wire.Request(Sources));

            Assert.Equal("""{"say":"Moss.[1] Fern.[2]"}""", replay.Text);
            Assert.Equal(["a", "b"], replay.Cited.Select(record => record.ReferenceId));
        }
    }

    [Fact]
    public void Answer_can_carry_on_json_that_the_request_began()
    {
        var request = Wire.Anthropic.Request(Sources).Replace("\"Why?\"}", """ "Why?"},{"role":"assistant","content":"{"}""");

        var replay = Replay.Of(Wire.Anthropic, CitationMode.Links, Wire.Anthropic.Stream("\"say\":\"Fern.⟦cite¦b⟧\"}"), request);

        Assert.Equal("\"say\":\"Fern.[1]\"}", replay.Text);
    }

    [Theory]
    [InlineData("anthropic", """{"messages":[{"role":"user","content":SOURCES},{"role":"assistant","content":"Here it is:\n{"}]}""")]
    [InlineData("openai-chat", """{"messages":[{"role":"user","content":SOURCES},{"role":"assistant","content":"<json>{"}]}""")]
    [InlineData("openai-responses", """{"input":[{"role":"user","content":SOURCES},{"role":"assistant","content":"{"}]}""")]
    [InlineData("gemini", """{"contents":[{"parts":[{"text":SOURCES}]},{"role":"model","parts":[{"text":"{"}]}]}""")]
    [InlineData("cohere", """{"messages":[{"role":"user","content":SOURCES},{"role":"assistant","content":"{"}]}""")]
    public void Prefill_can_lead_up_to_json_in_every_dialect(string dialect, string request)
    {
        var wire = Wire.For(dialect);

        var replay = Replay.Of(wire, CitationMode.Links, wire.Stream("\"say\":\"⟦cite¦a⟧⟦cite¦b⟧\"}"), request.Replace("SOURCES", Wire.Quote(Sources)));

        Assert.Equal("\"say\":\"[1][2]\"}", replay.Text);
    }

    [Fact]
    public void Providers_own_citations_put_nothing_into_json()
    {
        const string Answer = """{"say":"Moss."}""";
        var gemini = GeminiWire.Last(Answer, GeminiWire.Grounding(["https://a.test"], GeminiWire.Support(8, 13, "Moss.", 0)));
        var anthropic = AnthropicWire.Message(
            AnthropicWire.TextBlock("{\"say\":\""), AnthropicWire.TextBlock("Moss.", AnthropicWire.WebCitation("https://a.test")), AnthropicWire.TextBlock("\"}"));

        Assert.Equal(Answer, Replay.Of(Wire.Gemini, CitationMode.Links, gemini).Text);
        Assert.Equal(Answer, Replay.Of(Wire.Anthropic, CitationMode.Links, anthropic).Text);
    }

    [Theory]
    [InlineData("openai-chat", ""","guided_json":{"type":"string"}""")]
    [InlineData("openai-responses", ""","response_format":{"type":"json_schema"}""")]
    [InlineData("gemini", ""","generationConfig":{"responseFormat":{"text":{"mimeType":"APPLICATION_JSON"}}}""")]
    public void Request_can_ask_for_json_that_looks_like_prose(string dialect, string more)
    {
        var wire = Wire.For(dialect);
        var response = wire.Plain("\"Moss.⟦cite¦b⟧\"");

        Assert.Equal(response, Replay.Of(wire, CitationMode.Links, response, wire.Request(Sources, more)).Body);
    }

    private static Replay OneCharacterAtATime(string text, CitationMode mode) =>
        Replay.Of(Wire.Chat, mode, string.Concat(text.Select(character => ChatWire.Say($"{character}", List))) + ChatWire.End, Wire.Chat.Request(Sources));
}
