using static Citations.Testing.ChatWire;

namespace Citations.Core.Tests.Dialects;

public class ChatTests
{
    private static readonly string OneSource = SourceList("https://a.test");

    [Theory]
    [InlineData(true, "A[[1]](https://a.test).")]
    [InlineData(false, "A[1].\n\nSources:\n- [[1]](https://a.test)")]
    public void Source_list_on_every_chunk_or_only_the_last_gives_one_record(bool onEveryChunk, string linked)
    {
        var list = onEveryChunk ? OneSource : "";
        var body = Say("A[", list) + Say("1].", list) + Chunk("{}", OneSource, finish: "\"stop\"") + Done;

        var replay = Replay.Of(Wire.Chat, CitationMode.Links, body);

        Assert.Equal(linked, replay.Text);
        Assert.Contains(OneSource, replay.Body);
        var record = Assert.Single(replay.Records);
        Assert.Equal(("bracket", "https://a.test", 1, 4, Verdict.Resolved), (record.Type, record.Url, record.MarkerStart, record.MarkerEnd, record.Verdict));
    }

    [Fact]
    public void Search_results_give_the_title()
    {
        var record = Assert.Single(Replay.Of(Wire.Chat, CitationMode.Observe, Body("A[1]", ""","search_results":[{"url":"https://a.test","title":"T"}]""")).Records);

        Assert.Equal(("https://a.test", "T", 1, 4), (record.Url, record.Title, record.MarkerStart, record.MarkerEnd));
    }

    [Fact]
    public void Chunk_with_only_annotations_survives()
    {
        var body = Start + Say("Hi") + Annotate(UrlCitation("https://a.test", 0, 2)) + End;

        var replay = Replay.Of(Wire.Chat, CitationMode.Strip, body);

        Assert.Equal(body, replay.Body);
        Assert.Equal("Hi", Assert.Single(replay.Records).ClaimText);
    }

    [Fact]
    public void Annotations_ahead_of_their_text_go_out_with_the_last_chunk()
    {
        var body = Start + Annotate(UrlCitation("https://a.test", 11, 15)) + Say("A⟦cite¦x⟧. Fact.") + End;

        var client = Replay.Of(Wire.Chat, CitationMode.Strip, body).Client;

        var moved = Assert.Single(client.Citations)["url_citation"]!;
        Assert.Equal("Fact", client.Text[(int)moved["start_index"]!..(int)moved["end_index"]!]);
        Assert.Equal("stop", (string?)client.Events[^1]["choices"]![0]!["finish_reason"]);
    }

    [Theory]
    [InlineData("Use `x` now.", 7)]
    [InlineData("Fact.\n\nMore", 7)]
    [InlineData("😀😀 Fact. Next", 10)]
    public void Annotation_ahead_of_its_text_gives_the_same_result_however_the_text_is_cut(string text, int end)
    {
        Replay Run(IEnumerable<string> deltas) => Replay.Of(Wire.Chat, CitationMode.Links, Annotate(UrlCitation("https://a.test", 0, end)) + Wire.Chat.Stream(deltas));

        var (whole, cut) = (Run([text]), Run(text.Select(character => character.ToString())));

        Assert.Equal(whole.Text, cut.Text);
        Assert.Equal(whole.Facts, cut.Facts);
    }

    [Theory]
    [InlineData(4, 10)]
    [InlineData(0, 11)]
    public void Span_over_several_markers_finds_the_one_for_its_source(int start, int end)
    {
        var body = Body("Fact[1][2].", SourceList("https://a.test", "https://b.test"), UrlCitation("https://a.test", start, end), UrlCitation("https://b.test", start, end));

        var replay = Replay.Of(Wire.Chat, CitationMode.Links, body);

        Assert.Equal("Fact[[1]](https://a.test)[[2]](https://b.test).", replay.Text);
        Assert.Equal(["Fact", "Fact"], replay.Records.Select(record => record.ClaimText));
    }

    [Fact]
    public void Host_link_that_only_its_annotation_reveals_is_still_the_records_marker()
    {
        var (text, annotation) = ("Fact ([a.test](https://a.test)).", UrlCitation("https://a.test", 5, 31));

        Assert.Equal(Replay.Of(Wire.Chat, CitationMode.Observe, Body(text, "", annotation)).Facts, Replay.Of(Wire.Chat, CitationMode.Observe, Say(text) + Annotate(annotation) + End).Facts);
    }

    [Fact]
    public void Choices_are_scanned_and_numbered_apart()
    {
        var request = Wire.Chat.Request(Wire.Declare("a", url: "https://a.test") + Wire.Declare("b", url: "https://b.test"), ",\"n\":2");
        var body = Say("One⟦cite", choice: 0) + Say("Two⟦cite¦b", choice: 1) + Say("¦a⟧", choice: 0) + Say("⟧ [", choice: 1)
            + Chunk("{}", choice: 1, finish: "\"stop\"") + End;

        var replay = Replay.Of(Wire.Chat, CitationMode.Links, body, request);

        Assert.Equal(["One[[1]](https://a.test)", "Two[[1]](https://b.test) ["], replay.Client.Parts);
        Assert.Equal([(0, "One"), (1, "Two")], replay.Records.Select(record => (record.Choice, record.ClaimText)));
    }

    [Fact]
    public void Held_text_leaves_before_the_finishing_chunk_in_a_chunk_without_a_role()
    {
        var events = Replay.Of(Wire.Chat, CitationMode.Strip, Wire.Chat.Stream("x[")).Client.Events;

        Assert.Equal(
            """{"id":"chatcmpl-1","object":"chat.completion.chunk","created":1,"model":"gpt-test","choices":[{"index":0,"delta":{"content":"["},"finish_reason":null}]}""",
            events[^2].ToJsonString());
    }

    [Fact]
    public void Reasoning_refusals_and_tool_calls_are_byte_identical()
    {
        var body = Chunk(Wire.Marked("""{"reasoning":"⟦cite¦x⟧","refusal":"[1]","tool_calls":[{"index":0,"function":{"arguments":"a[1] ⟦cite¦x⟧"}}]}"""), OneSource) + End;

        var replay = Replay.Of(Wire.Chat, CitationMode.Links, body);

        Assert.Equal(body, replay.Body);
        Assert.Empty(replay.Cited);
    }

    [Fact]
    public void Edited_event_keeps_its_other_fields_and_their_spelling()
    {
        static string Event(string text) => "id: 7\r\n" + """data:{ "x" : 1.50, "choices":[ {"delta":{"content": TEXT ,"y":"\u00e9"}} ] }""".Replace("TEXT", Wire.Quote(text)) + "\r\n\r\n";

        Assert.Equal(Event("AB"), Replay.Of(Wire.Chat, CitationMode.Strip, Event("A⟦cite¦x⟧B")).Body);
    }
}
