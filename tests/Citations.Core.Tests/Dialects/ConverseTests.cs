using System.Text;
using static Citations.Testing.ConverseWire;

namespace Citations.Core.Tests.Dialects;

public class ConverseTests
{
    private const string Notes = "Tea is hot. Ice is cold.";
    private const string Result = """{"searchResult":{"source":"https://a.test","title":"A","content":[{"text":"Tea is hot."}]}}""";

    private static readonly string TextDocument = Document(TextBlock(Notes));
    private static readonly string EncodedDocument = Document(Encoded(Encoding.UTF8.GetBytes(Notes)));
    private static readonly string Chunks = Document($"{{\"content\":[{TextBlock("Tea is hot.")},{TextBlock("Ice is cold.")}]}}");
    private static readonly string Pdf = Document(Encoded(Documents.PdfWithPages("Tea is hot.", "Ice is cold.")), "pdf");

    public static TheoryData<string, string, Verdict> Locations =>
    [
        (TextDocument, Citation("documentChar", 12, 24, "Ice is cold."), Verdict.Verified),
        (TextDocument, Citation("documentChar", 0, 12, "Ice is cold."), Verdict.Mismatch),
        (TextDocument, Citation("documentChar", 12, 99, "Ice is cold."), Verdict.OutOfRange),
        (TextDocument, Citation("documentChar", 12, 24, "Ice is cold.", index: 1), Verdict.UnknownSource),
        (EncodedDocument, Citation("documentChar", 12, 24, "Ice is cold."), Verdict.Verified),
        (EncodedDocument, Citation("documentChar", 0, 12, "Ice is cold."), Verdict.Unchecked),
        (Document("""{"s3Location":{"uri":"s3://shelf/a.txt"}}"""), Citation("documentChar", 0, 12, "Ice is cold."), Verdict.Unchecked),
        (Chunks, Citation("documentChunk", 1, 2, "Ice is cold."), Verdict.Verified),
        (Chunks, Citation("documentChunk", 0, 1, "Ice is cold."), Verdict.Mismatch),
        (Pdf, Citation("documentPage", 2, 3, "Ice is cold."), Verdict.Verified),
        (Pdf, Citation("documentPage", 3, 4, "Ice is cold."), Verdict.OutOfRange),
        (Document(Encoded([1, 2, 3]), "docx"), Citation("documentPage", 1, 2, "Ice is cold."), Verdict.Unchecked),
        ($$$"""{"toolResult":{"content":[{{{Result}}}]}}""", Citation("searchResultLocation", 0, 1, "Tea is hot."), Verdict.Verified),
        (Result, Citation("searchResultLocation", 0, 1, "Ice is cold."), Verdict.Mismatch),
        (TextBlock("Why?"), WebCitation("https://a.test"), Verdict.Unchecked),
    ];

    [Theory, MemberData(nameof(Locations))]
    public void Each_location_is_checked_against_the_request(string block, string citation, Verdict verdict)
    {
        foreach (var response in new[] { Message(Cited("So it is.", citation)), Start + Cite(0, citation) + Say(0, "So it is.") + Stop(0) + End })
        {
            var record = Assert.Single(Replay.Of(Wire.Converse, CitationMode.Observe, response, Asking(block)).Records);

            Assert.Equal((verdict, "So it is.", "test-v1:0"), (record.Verdict, record.ClaimText, record.Model));
        }
    }

    [Theory]
    [InlineData("Ice is cold.", false, Verdict.Unchecked)]
    [InlineData("Ice is warm.", false, Verdict.Mismatch)]
    [InlineData("Ice is warm.", true, Verdict.Unchecked)]
    public void Index_over_several_messages_is_wrong_only_if_no_document_can_have_the_quote(string quote, bool isSecondUnread, Verdict verdict)
    {
        var second = isSecondUnread ? Document(Encoded([1, 2, 3]), "docx") : TextDocument;
        var request = $$"""{"messages":[{"role":"user","content":[{{Document(TextBlock("Moss is green and soft too."))}}]},{"role":"user","content":[{{second}}]}]}""";

        var replay = Replay.Of(Wire.Converse, CitationMode.Observe, Message(Cited("So.", Citation("documentChar", 12, 24, quote))), request);

        Assert.Equal(verdict, Assert.Single(replay.Records).Verdict);
    }

    [Fact]
    public void Invented_quote_of_an_encoded_text_does_not_support_its_own_claim()
    {
        const string Claim = "The harbour floods twice in each lunar day.";

        var replay = Replay.Of(Wire.Converse, CitationMode.Observe, Message(Cited(Claim, Citation("documentChar", 0, 12, Claim))), Asking(EncodedDocument));

        Assert.Equal(SupportResult.Unsupported, replay.Records.Single().Support);
    }

    [Fact]
    public void Web_citations_are_for_the_words_before_them()
    {
        var (a, b) = (WebCitation("https://a.test"), WebCitation("https://b.test"));
        string[] responses =
        [
            Message(TextBlock("So. Tea is hot"), Cited(null, a), Cited(null, b), TextBlock(".")),
            Start + Say(0, "So. Tea is hot") + Stop(0) + Cite(1, a) + Stop(1) + Cite(2, b) + Stop(2) + Say(3, ".") + Stop(3) + End,
            Start + Say(0, "So. Tea is hot") + Cite(0, a) + Cite(0, b) + Say(0, ".") + Stop(0) + End,
        ];

        Assert.All(responses.Select(response => Replay.Of(Wire.Converse, CitationMode.Links, response)), replay =>
        {
            Assert.Equal("So. Tea is hot[[1]](https://a.test)[[2]](https://b.test).", replay.Text);
            Assert.Equal(["Tea is hot", "Tea is hot"], replay.Records.Select(record => record.ClaimText));
        });
    }

    [Fact]
    public void Footer_follows_the_last_text()
    {
        var citation = Citation("documentChar", 0, 11, "Tea is hot.");
        foreach (var response in new[] { Message(Cited("Hot.", citation), TextBlock(" So.")), Start + Cite(0, citation) + Say(0, "Hot.") + Stop(0) + Say(1, " So.") + Stop(1) + End })
        {
            Assert.Equal("Hot.[1] So.\n\nSources:\n- [1] Notes", Replay.Of(Wire.Converse, CitationMode.Links, response, Asking(TextDocument)).Text);
        }
    }

    [Fact]
    public void Reasoning_and_tools_are_left_alone()
    {
        var stream = Start + Delta(0, """{"reasoningContent":{"text":"⟦cite¦a⟧"}}""") + Stop(0) + Delta(1, """{"toolUse":{"input":"⟦cite¦a⟧"}}""") + Stop(1) + End;
        var signed = Message(TextBlock("So.⟦cite¦a⟧"), """{"reasoningContent":{"reasoningText":{"text":"Hm.","signature":"c2ln"}}}""");

        Assert.Equal(Wire.Converse.Bytes(Wire.Marked(stream)), Replay.Of(Wire.Converse, CitationMode.Strip, Wire.Marked(stream)).Output);
        Assert.Equal(signed, Replay.Of(Wire.Converse, CitationMode.Strip, signed).Body);
    }

    [Fact]
    public void Added_citations_leave_the_text_a_text_block_and_are_taken_out_of_the_next_request()
    {
        var options = new CitationOptions { Mode = CitationMode.Annotate };
        var client = Replay.Of(Wire.Converse, options, Wire.Converse.Plain("Hot.⟦cite¦a⟧"), Wire.Converse.Request(Wire.Declare("a", "Alpha", "https://a.test"))).Client;
        var (content, ours) = (client.Events[0]["output"]!["message"]!["content"]!, client.Citations.Single());
        static string Turn(string blocks) => $$"""{"messages":[{"role":"assistant","content":{{blocks}}}]}""";
        string Upstream(string blocks)
        {
            using var next = new Exchange(options, new() { Path = Wire.Converse.Path }, Encoding.UTF8.GetBytes(Turn(blocks)), _ => { });
            return Encoding.UTF8.GetString(next.UpstreamRequest.Span);
        }

        Assert.Equal(("Hot.", "https://a.test"), ((string?)content[0]!["text"], (string?)ours["location"]!["web"]!["url"]));
        Assert.Equal(Turn($"[{TextBlock("Hot.")}]"), Upstream(content.ToJsonString()));
        Assert.Equal(Turn($"[{TextBlock("Hot.")}]"), Upstream($"[{Cited("Hot.", ours.ToJsonString())}]"));
        Assert.Equal(Turn($"[{Cited("Hot.", WebCitation("https://b.test"))}]"), Upstream($"[{Cited("Hot.", ours.ToJsonString(), WebCitation("https://b.test"))}]"));
    }

    [Theory]
    [InlineData("", Verdict.UnknownSource)]
    [InlineData(""","promptVariables":{"a":{"text":"b"}}""", Verdict.Unchecked)]
    [InlineData(""","toolConfig":{"tools":[{"systemTool":{"name":"nova_grounding"}}]}""", Verdict.Unchecked)]
    [InlineData(""","toolConfig":{"tools":[{"toolSpec":{"name":"f"}}]}""", Verdict.UnknownSource)]
    [InlineData(""","additionalModelRequestFields":{"documents":[{}]}""", Verdict.Unchecked)]
    [InlineData(""","additionalModelRequestFields":{"thinking":{"type":"enabled"}}""", Verdict.UnknownSource)]
    public void Unknown_id_is_wrong_only_if_the_request_hides_nothing(string more, Verdict verdict)
    {
        var replay = Replay.Of(Wire.Converse, CitationMode.Observe, Wire.Converse.Plain("So.⟦cite¦nobody⟧"), Wire.Converse.Request(more: more));

        Assert.Equal(verdict, Assert.Single(replay.Records).Verdict);
    }

    private static string Encoded(byte[] bytes) => $$"""{"bytes":"{{Convert.ToBase64String(bytes)}}"}""";

    private static string Asking(string block) => $$"""{"messages":[{"role":"user","content":[{{block}}]}]}""";
}
