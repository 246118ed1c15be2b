using System.Buffers;
using System.Text.Json.Nodes;
using static Citations.Testing.KnowledgeBaseWire;

namespace Citations.Core.Tests.Dialects;

public class KnowledgeBaseTests
{
    private const string First = "The harbour 🌊 floods twice in each lunar day.";
    private const string Second = "Spring tides raise the harbour water by 9 metres.";
    private const string Web = """{"type":"WEB","webLocation":{"url":"https://a.test"}}""";

    private static readonly string Floods = Reference("The harbour floods twice in each lunar day, as it always has.", Web);
    private static readonly string Rises = Reference("Spring tides raise the harbour water by 4 metres.");

    [Fact]
    public void Each_passage_gives_a_record_and_is_compared_with_the_claim()
    {
        var stream = Say(First + "\n") + Cite(Citation(0, 45, First, Floods)) + Say(Second) + Cite(Citation(46, 95, Second, Rises));
        foreach (var response in new[] { stream, Body($"{First}\n{Second}", Citation(0, 44, First, Floods), Citation(46, 94, Second, Rises)) })
        {
            var replay = Replay.Of(Wire.KnowledgeBase, CitationMode.Observe, response);

            Assert.Equal(
                [("https://a.test", null, First, SupportResult.Matches), ("s3://shelf/tides.pdf", "tides.pdf", Second, SupportResult.Unsupported)],
                replay.Records.Select(record => (record.Url ?? record.ReferenceId, record.Title, record.ClaimText, record.Support!.Value)));
            Assert.All(replay.Records, record => Assert.Equal((Verdict.Resolved, "test-v1"), (record.Verdict, record.Model)));
            Assert.True(replay.IsComplete);
        }
    }

    [Theory]
    [InlineData(45, false)]
    [InlineData(46, true)]
    public void Plain_spans_keep_their_unit_and_their_inclusive_end(int length, bool countsUtf16)
    {
        var body = Body($"{First} {Second} Bye.", Citation(0, length - 1, First, Floods), Citation(length + 1, length + 49, Second, Rises), Citation(length + 51, length + 54, "Bye."));

        var client = Replay.Of(Wire.KnowledgeBase, CitationMode.Links, body).Client;

        string Words(int start, int end) => countsUtf16 ? client.Text[start..end] : ClientView.Slice(client.Text, start, end);
        Assert.Equal($"{First}[[1]](https://a.test) {Second}[2] Bye.\n\nSources:\n- [2] tides.pdf", client.Text);
        Assert.Equal([First, Second, "Bye."], client.Citations.Select(SpanOf).Select(span => Words(span.Start, span.End + 1)));
    }

    [Fact]
    public void Passages_of_one_source_have_a_record_each_and_one_link()
    {
        var replay = Replay.Of(Wire.KnowledgeBase, CitationMode.Links, Body("Hot.", Citation(0, 3, "Hot.", Floods, Rises, Reference("More.", Web))));

        Assert.Equal(("Hot.[[1]](https://a.test)[2]\n\nSources:\n- [2] tides.pdf", 3), (replay.Text, replay.Records.Count));
    }

    [Fact]
    public void Streamed_citation_waits_for_held_text_and_moves_in_both_copies()
    {
        var stream = Say("Hot.⟦cite¦a⟧ Cold [") + Cite(Citation(13, 19, "Cold [", Floods));

        var client = Replay.Of(Wire.KnowledgeBase, CitationMode.Strip, stream).Client;

        Assert.Equal(("Hot. Cold [", (5, 11)), (client.Text, SpanOf(client.Citations.Single())));
    }

    [Theory]
    [InlineData("""{"type":"CUSTOM","customDocumentLocation":{"id":"22"}}""", "22")]
    [InlineData("""{"type":"CONFLUENCE","confluenceLocation":{"url":"https://wiki.test/p"}}""", "https://wiki.test/p")]
    [InlineData("""{"type":"KENDRA","kendraDocumentLocation":{"uri":"https://kendra.test/p"}}""", "https://kendra.test/p")]
    [InlineData("""{"type":"SQL","sqlLocation":{"query":"select 1"}}""", "select 1")]
    public void Source_is_named_by_its_location(string location, string name)
    {
        var record = Replay.Of(Wire.KnowledgeBase, CitationMode.Observe, Body("Hot.", Citation(0, 3, "Hot.", Reference("Hot.", location)))).Records.Single();

        Assert.Equal(name, record.Url ?? record.ReferenceId);
    }

    [Fact]
    public void Markers_come_back_as_citations_by_each_forms_own_rule()
    {
        var request = Wire.KnowledgeBase.Request(Wire.Declare("a", "Alpha", "https://a.test"));
        (int, int) Span(string response) => SpanOf(Replay.Of(Wire.KnowledgeBase, CitationMode.Annotate, response, request).Client.Citations.Single());

        Assert.Equal(((4, 8), (4, 7)), (Span(Say("So. Hot.⟦cite¦a⟧")), Span(Body("So. Hot.⟦cite¦a⟧"))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Stream_is_whole_and_gets_its_footer_only_if_its_body_was(bool isCut)
    {
        using var exchange = new Exchange(new() { Mode = CitationMode.Links }, new(), default, _ => { });
        var output = new ArrayBufferWriter<byte>();

        exchange.Push(Wire.KnowledgeBase.Bytes(Say(Second) + Cite(Citation(0, 49, Second, Rises))), output);
        exchange.Finish(output, isCut);

        Assert.Equal(Second + (isCut ? "" : "\n\nSources:\n- [1] tides.pdf"), ClientView.Of("bedrock-kb", output.WrittenSpan.ToArray()).Text);
        Assert.Equal(!isCut, exchange.IsComplete);
    }

    private static (int Start, int End) SpanOf(JsonNode citation)
    {
        var span = citation["generatedResponsePart"]!["textResponsePart"]!["span"]!;
        return ((int)span["start"]!, (int)span["end"]!);
    }
}
