using System.Buffers;
using System.Text;
using static Citations.Testing.OllamaWire;

namespace Citations.Core.Tests.Dialects;

public class OllamaTests
{
    private const string Prompt = """
        Cite as [1].
        <source id="1" name="tides.md">The harbour floods twice in each lunar day.</source>
        <source id="2" name="moon.md">The moon is 384,400 km away from the earth on average.</source>
        """;

    private static readonly string Ferns = Wire.Declare("b", "Ferns");

    [Theory]
    [InlineData("system")]
    [InlineData("prompt")]
    public void Generate_has_its_own_markers_checked_and_their_support(string field)
    {
        const string Answer = "The harbour floods twice in each lunar day [1]. The harbour floods twice in each lunar day [2]. So [7].";
        var stream = string.Concat(Answer.Chunk(4).Select(piece => Line($"\"response\":{Wire.Quote(new(piece))}"))) + Line("\"response\":\"\"", isDone: true);

        var replay = Replay.Of(Wire.Ollama, CitationMode.Links, stream, $$"""{"model":"m","{{field}}":{{Wire.Quote(Prompt)}},"context":[],"format":""}""");

        Assert.Equal(Answer, replay.Text);
        Assert.Equal(
            [(Verdict.Resolved, SupportResult.Matches), (Verdict.Resolved, SupportResult.Unsupported), (Verdict.UnknownSource, null)],
            replay.Records.Select(record => (record.Verdict!.Value, record.Support)));
    }

    [Theory]
    [InlineData(CitationMode.Links)]
    [InlineData(CitationMode.Annotate)]
    public void Held_text_and_the_footer_go_in_a_line_before_the_last(CitationMode mode)
    {
        var replay = Replay.Of(Wire.Ollama, mode, Wire.Ollama.Stream("Fern.⟦cite¦b⟧ ["), Wire.Ollama.Request(Ferns));

        Assert.Equal(Say("Fern.[1] ") + Say("[\n\nSources:\n- [1] Ferns").Replace("\\u000a", "\\n") + End, replay.Body);
    }

    [Fact]
    public void Each_line_leaves_whole_as_soon_as_it_has_come()
    {
        using var exchange = new Exchange(new() { Mode = CitationMode.Strip }, new(), default, _ => { });
        foreach (var line in new[] { Say("A"), Say("B"), Line(Message("", ""","thinking":"[1" """)) })
        {
            var output = new ArrayBufferWriter<byte>();

            exchange.Push(Encoding.UTF8.GetBytes(line), output);

            Assert.Equal(line, Encoding.UTF8.GetString(output.WrittenSpan));
        }
    }

    [Theory]
    [InlineData("{\"error\":\"out of memory\"}\n")]
    [InlineData("")]
    public void Stream_that_fails_loses_no_text_and_gets_no_footer(string ending)
    {
        var replay = Replay.Of(Wire.Ollama, CitationMode.Links, Say("Fern.⟦cite¦b⟧ [") + ending, Wire.Ollama.Request(Ferns));

        Assert.Equal((Say("Fern.[1] ") + Say("[") + ending, false), (replay.Body, replay.IsComplete));
    }

    [Fact]
    public void Line_that_is_not_json_passes_and_is_counted()
    {
        var replay = Replay.Of(Wire.Ollama, CitationMode.Strip, Say("A⟦ci") + "{oops\n\n" + Say("te¦b⟧B") + End.TrimEnd());

        Assert.Equal((Say("A") + "{oops\n\n" + Say("B") + End.TrimEnd(), true), (replay.Body, replay.IsComplete));
        Assert.Equal([KeyValuePair.Create(UnreadReason.MalformedJson, 1)], replay.Unread);
    }

    [Theory]
    [InlineData("", "Fern.", Verdict.UnknownSource)]
    [InlineData(""","context":[1,2]""", "Fern.", Verdict.Unchecked)]
    [InlineData(",\"format\":\"json\"", "Fern.⟦cite¦b⟧", Verdict.UnknownSource)]
    public void Context_hides_sources_and_a_format_keeps_the_text(string more, string text, Verdict verdict)
    {
        var replay = Replay.Of(Wire.Ollama, CitationMode.Strip, Wire.Ollama.Plain("Fern.⟦cite¦b⟧"), Wire.Ollama.Request(more: more));

        Assert.Equal((Wire.Marked(text), verdict), (replay.Text, replay.Records.Single().Verdict));
    }

    [Fact]
    public void Another_dialect_on_the_same_path_is_read_as_itself()
    {
        var request = Encoding.UTF8.GetBytes(Wire.Chat.Request(Ferns));

        var replay = Replay.Of("openai-chat", "/api/chat", new() { Mode = CitationMode.Strip }, [Wire.Chat.Bytes(Wire.Chat.Stream("Fern.⟦cite¦b⟧"))], request);

        Assert.Equal(("Fern.", "openai-chat", "Ferns"), (replay.Text, replay.Records.Single().Dialect, replay.Records.Single().Title));
    }
}
