using System.Text;
using static Citations.Testing.InteractionsWire;

namespace Citations.Core.Tests.Dialects;

public class InteractionsTests
{
    private const string Page = "https://a.test";

    private static readonly string Sources = Wire.Declare("b", "Beta", "https://b.test");

    [Theory]
    [InlineData(CitationMode.Strip)]
    [InlineData(CitationMode.Links)]
    [InlineData(CitationMode.Annotate)]
    public void Offsets_are_bytes_and_follow_the_edits(CitationMode mode)
    {
        const string Text = "Thé 🍵.⟦cite¦b⟧ Café [";
        var annotation = ResponsesWire.UrlCitation(Page, 25, 32);
        string[] responses =
        [
            Body(Output(Text, annotation)),
            Start + Open(0) + Say(0, Text) + Annotate(0, annotation) + Stop(0) + End(),
            Start + Open(0) + Annotate(0, annotation) + Say(0, Text) + Stop(0) + End(Output(Text, annotation)),
        ];

        Assert.All(responses.Select(response => Replay.Of(Wire.Interactions, mode, response, Wire.Interactions.Request(Sources))), replay =>
        {
            Assert.Equal(mode == CitationMode.Annotate ? ["Café [", "Thé 🍵."] : ["Café ["], WordsOf(replay.Client));
            Assert.Equal(["Thé 🍵.", "Café ["], replay.Records.OrderByDescending(record => record.Url).Select(record => record.ClaimText));
        });
    }

    [Fact]
    public void Last_events_copy_of_the_steps_agrees_with_the_deltas()
    {
        const string Text = "Hot.⟦cite¦b⟧";

        var replay = Replay.Of(Wire.Interactions, CitationMode.Links, Start + Open(0) + Say(0, Text) + Stop(0) + End(Output(Text)), Wire.Interactions.Request(Sources));

        Assert.Equal("Hot.[[1]](https://b.test)", (string?)replay.Client.Events[^1]["interaction"]!["steps"]![0]!["content"]![0]!["text"]);
        Assert.Single(replay.Records);
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(12, 17)]
    public void Second_texts_offsets_can_count_from_itself_or_from_the_first(int start, int end)
    {
        var body = Body(Output("Let me look."), Output("Found it, somewhere here.", ResponsesWire.UrlCitation(Page, start, end)));

        Assert.Equal("Found", Replay.Of(Wire.Interactions, CitationMode.Observe, body).Records.Single().ClaimText);
    }

    [Theory]
    [InlineData("google_search_call", 1)]
    [InlineData("thought", 2)]
    public void Footer_comes_last_whatever_steps_follow_the_text(string step, int texts)
    {
        var stream = Start + Open(0) + Say(0, "Hot.") + Annotate(0, ResponsesWire.UrlCitation(Page, 0, 4)) + Stop(0) + Open(1, step) + Stop(1) + End();

        var client = Replay.Of(Wire.Interactions, CitationMode.Links, stream).Client;

        Assert.Equal(("Hot.\n\nSources:\n- [[1]](https://a.test) A page", texts), (client.Text, client.Parts.Count));
    }

    [Fact]
    public void Thoughts_and_arguments_are_left_alone()
    {
        var stream = Wire.Marked(Start + Open(0, "thought") + Delta(0, """{"type":"thought_summary","content":{"type":"text","text":"⟦cite¦b⟧"}}""") + Stop(0)
            + Open(1, "function_call") + Delta(1, """{"type":"arguments_delta","arguments":"⟦cite¦b⟧"}""") + Stop(1) + End());

        var replay = Replay.Of(Wire.Interactions, CitationMode.Strip, stream);

        Assert.Equal((stream, 0, 0), (replay.Body, replay.Records.Count, replay.Unread.Count));
    }

    [Fact]
    public void Files_of_one_store_are_two_sources()
    {
        static string File(string name) => $$"""{"type":"file_citation","document_uri":"fileSearchStores/a","file_name":"{{name}}","end_index":4}""";

        var replay = Replay.Of(Wire.Interactions, CitationMode.Links, Body(Output("Hot.", File("a.pdf"), File("b.pdf"))));

        Assert.Equal("Hot.[1][2]\n\nSources:\n- [1] a.pdf\n- [2] b.pdf", replay.Text);
    }

    [Fact]
    public void Files_places_and_fetched_pages_are_described()
    {
        var body = Body(
            $$"""{"type":"url_context_result","result":[{"url":"{{Page}}","status":"success"}]}""",
            Output(
                "Hot. Cold. Near.",
                $$"""{"type":"url_citation","url":"{{Page}}","end_index":4}""",
                """{"type":"file_citation","document_uri":"stores/a","file_name":"ice.pdf","source":"Ice is cold.","page_number":3,"start_index":5,"end_index":10}""",
                """{"type":"place_citation","place_id":"places/1","name":"Café","url":"https://maps.test/1","start_index":11,"end_index":16}"""));

        var records = Replay.Of(Wire.Interactions, CitationMode.Observe, body).Records;

        Assert.Equal(
            [("Hot.", null, null, Verdict.Resolved), ("Cold.", "ice.pdf", "Ice is cold.", Verdict.Unchecked), ("Near.", "Café", null, Verdict.Unchecked)],
            records.Select(record => (record.ClaimText, record.Title, record.CitedText, record.Verdict!.Value)));
    }

    [Theory]
    [InlineData("TEXT")]
    [InlineData("""{"type":"text","text":TEXT}""")]
    [InlineData("""[{"type":"user_input","content":[{"type":"text","text":TEXT}]}]""")]
    [InlineData("""[{"type":"function_result","call_id":"c","result":TEXT}]""")]
    [InlineData("""[{"type":"function_result","call_id":"c","result":[{"type":"text","text":TEXT}]}]""")]
    [InlineData("""[{"type":"user_input","content":[{"type":"function_result","call_id":"c","result":{"found":[TEXT]}}]}]""")]
    public void Sources_are_found_in_every_form_of_input(string input)
    {
        var request = $$"""{"model":"m","input":{{input.Replace("TEXT", Wire.Quote(Sources))}}}""";

        var replay = Replay.Of(Wire.Interactions, CitationMode.Observe, Wire.Interactions.Plain("Hot.⟦cite¦b¦nobody⟧"), request);

        Assert.Equal([Verdict.Resolved, Verdict.UnknownSource], replay.Records.Select(record => record.Verdict));
    }

    private static IEnumerable<string> WordsOf(ClientView client) => client.Citations.Select(annotation =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(client.Text).AsSpan((int)annotation["start_index"]!..(int)annotation["end_index"]!)));
}
