using System.Text;
using static Citations.Testing.AnthropicWire;

namespace Citations.Core.Tests.Sources;

public class VerdictTests
{
    private const string Notes = "日本😀 one.\r\nSecond line. ";

    [Theory]
    [InlineData("日本😀 one.\r\n", 0, 10, 0, Verdict.Verified)]
    [InlineData("Second line. ", 10, 23, 0, Verdict.Verified)]
    [InlineData("Second line. ", 11, 24, 0, Verdict.Verified)]
    [InlineData("one.\nSecond line.", 4, 23, 0, Verdict.Verified)]
    [InlineData("Second lime. ", 10, 23, 0, Verdict.Mismatch)]
    [InlineData("Second line. ", 0, 13, 0, Verdict.Mismatch)]
    [InlineData("Second", 10, 23, 0, Verdict.Mismatch)]
    [InlineData("Second line. ", 10, 99, 0, Verdict.OutOfRange)]
    [InlineData("Second line. ", -1, 23, 0, Verdict.OutOfRange)]
    [InlineData("Second line. ", 23, 10, 0, Verdict.OutOfRange)]
    [InlineData("Second line. ", 10, 23, 1, Verdict.UnknownSource)]
    [InlineData("", 10, 23, 0, Verdict.Resolved)]
    public void Characters_are_compared_in_code_points_or_utf16(string quote, int start, int end, int document, Verdict expected) =>
        Assert.Equal(expected, Judge(Documents.Request(Documents.Text(Notes)), CharCitation(quote, start, end, document)));

    [Theory]
    [InlineData("content_block_location", "\"document_index\":2", "Red.Green.", 0, 2, Verdict.Verified)]
    [InlineData("content_block_location", "\"document_index\":2", "Blue.", 0, 2, Verdict.Mismatch)]
    [InlineData("content_block_location", "\"document_index\":2", "Blue.", 2, 4, Verdict.OutOfRange)]
    [InlineData("content_block_location", "\"document_index\":2", "een.", 1, 2, Verdict.Mismatch)]
    [InlineData("content_block_location", "\"document_index\":1", "Nested.", 0, 1, Verdict.Verified)]
    [InlineData("content_block_location", "\"document_index\":3", "Red.", 0, 1, Verdict.Unchecked)]
    [InlineData("search_result_location", "\"search_result_index\":1,\"source\":\"https://b.test\"", "Bee.", 0, 1, Verdict.Verified)]
    [InlineData("search_result_location", "\"search_result_index\":0,\"source\":\"https://b.test\"", "Ant.", 0, 1, Verdict.Mismatch)]
    [InlineData("search_result_location", "\"search_result_index\":2,\"source\":\"https://b.test\"", "Bee.", 0, 1, Verdict.UnknownSource)]
    public void Documents_and_search_results_are_counted_apart_across_messages_and_tool_results(string type, string index, string quote, int start, int end, Verdict expected)
    {
        var request = $$$"""
            {"messages":[
              {"role":"user","content":[{{{Documents.Text("First.")}}},{{{Documents.SearchResult("https://a.test", "Ant.")}}}]},
              {"role":"assistant","content":"Looking."},
              {"role":"user","content":[
                {"type":"tool_result","content":[{{{Documents.Content("Nested.")}}},{{{Documents.SearchResult("https://b.test", "Bee.")}}}]},
                {{{Documents.Content("Red.", "Green.", "Blue.")}}},
                {"type":"document","source":{"type":"file","file_id":"file_1"}}]}]}
            """;

        Assert.Equal(expected, Judge(request, $$"""{"type":"{{type}}",{{index}},"cited_text":"{{quote}}","start_block_index":{{start}},"end_block_index":{{end}}}"""));
    }

    [Theory]
    [InlineData("\"previous_message_id\":\"msg_0\"", 0, Verdict.Unchecked)]
    [InlineData("\"tools\":[{\"type\":\"web_fetch_20250910\"}]", 1, Verdict.Unchecked)]
    [InlineData("\"tools\":[{\"type\":\"web_search_20250305\"}]", 0, Verdict.Mismatch)]
    [InlineData("\"tools\":[{\"name\":\"mine\"},{\"type\":\"bash_20250124\"}]", 1, Verdict.UnknownSource)]
    public void What_the_request_hides_is_never_held_against_a_citation(string setting, int document, Verdict expected) =>
        Assert.Equal(expected, Judge(Documents.Request(Documents.Text("Tea.")).Replace("\"model\":\"m\"", setting), CharCitation("Ale.", 0, 4, document)));

    [Fact]
    public void Fetched_page_extends_the_documents()
    {
        var fetched = $$$"""{"type":"web_fetch_tool_result","content":{"type":"web_fetch_result","url":"https://a.test","content":{{{Documents.Text("Page.")}}}}}""";
        var body = Start + Open(0, fetched) + Stop(0) + Block(1, "A", CharCitation("Page.", 0, 5, 1), CharCitation("Page.", 0, 5, 0)) + End;

        var records = Replay.Of(Wire.Anthropic, CitationMode.Observe, body, Documents.Request(Documents.Text("Mine."))).Records;

        Assert.Equal([Verdict.Verified, Verdict.Unchecked], records.Select(record => record.Verdict));
    }

    [Fact]
    public void Web_citation_is_resolved_by_this_or_an_earlier_search()
    {
        var body = Message(SearchResults("https://now.test"), TextBlock("A", WebCitation("https://now.test"), WebCitation("https://earlier.test"), WebCitation("https://other.test")));

        var records = Replay.Of(Wire.Anthropic, CitationMode.Observe, body, $$"""{"messages":[{"role":"assistant","content":[{{SearchResults("https://earlier.test")}}]}]}""").Records;

        Assert.Equal([Verdict.Resolved, Verdict.Resolved, Verdict.Unchecked], records.Select(record => record.Verdict));
    }

    [Theory]
    [InlineData("a¦L2-L3", "", Verdict.Resolved, "Two.\nThree.")]
    [InlineData("a¦L3-L4", "", Verdict.OutOfRange, null)]
    [InlineData("a¦L3-L1", "", Verdict.OutOfRange, null)]
    [InlineData("a¦L9", "", Verdict.Resolved, "Later excerpt.")]
    [InlineData("block1", "", Verdict.Resolved, "The block.")]
    [InlineData("block1¦L1", "", Verdict.Unchecked, null)]
    [InlineData("bloc", "", Verdict.UnknownSource, null)]
    [InlineData("doc-4", "", Verdict.UnknownSource, null)]
    [InlineData("doc-42", "", Verdict.Unchecked, null)]
    [InlineData("doc-4", ",\"previous_response_id\":\"resp_0\"", Verdict.Unchecked, null)]
    [InlineData("doc-4", ",\"tools\":[{\"type\":\"file_search\"}]", Verdict.Unchecked, null)]
    [InlineData("doc-4", ",\"tools\":[{\"type\":\"function\"}]", Verdict.UnknownSource, null)]
    public void Markers_are_checked_against_ids_and_lines(string fields, string more, Verdict verdict, string? citedText)
    {
        var sources = Wire.Declare("a") + Wire.Declare("a", body: "[L9] Later excerpt.") + "<BLOCK id=\"block1\">\nThe block.\n</BLOCK>\n<source key='doc-42'/>";

        var record = Assert.Single(Replay.Of(Wire.Responses, CitationMode.Observe, Wire.Responses.Stream($"A⟦cite¦{fields}⟧"), Wire.Responses.Request(sources, more)).Records);

        Assert.Equal((verdict, citedText), (record.Verdict, record.CitedText));
        Assert.Equal(verdict == Verdict.Resolved, record.VerdictDetail is null);
    }

    [Theory]
    [InlineData("[L1] 規約\n【重要】返品\n[L2] 30日", "", "L2", Verdict.Resolved, "30日")]
    [InlineData("[L1] One.\n\nA question?", "", "L1", Verdict.Resolved, "One.")]
    [InlineData("[L1] One.", "[L2] Two.", "L1-L2", Verdict.Resolved, "One.\nTwo.")]
    [InlineData("[L1] One.", "Citation Marker: a\nTitle: A\n\n[L2] Two.", "L1-L2", Verdict.Resolved, "One.\nTwo.")]
    [InlineData("[L1] One.\n[L2] Two.", "Citation Marker: a\nTitle: Another\n\n[L1] Else.", "L2", Verdict.Unchecked, null)]
    public void Source_in_several_pieces_is_read_as_one_and_a_reused_id_is_not(string body, string nextPart, string locator, Verdict verdict, string? citedText)
    {
        var request = Documents.Request(TextBlock(Wire.Declare("a", "A", body: body)), TextBlock(nextPart));

        var record = Assert.Single(Replay.Of(Wire.Chat, CitationMode.Observe, Wire.Chat.Stream($"A⟦cite¦a¦{locator}⟧"), request).Records);

        Assert.Equal((verdict, citedText), (record.Verdict, record.CitedText));
    }

    [Theory]
    [InlineData(InvalidCitations.Drop, "A[[1]](https://a.test) B C")]
    [InlineData(InvalidCitations.Flag, "A[[1]](https://a.test) B[?] C[?]")]
    [InlineData(InvalidCitations.Keep, "A[[1]](https://a.test) B[[1]](https://a.test) C[2]\n\nSources:\n- [2] nobody")]
    public void Route_says_what_the_reader_sees_of_a_wrong_citation(InvalidCitations onInvalid, string expected)
    {
        var options = new CitationOptions { Mode = CitationMode.Links, Links = new() { OnInvalid = onInvalid } };

        var replay = Replay.Of(Wire.Chat, options, Wire.Chat.Stream("A⟦cite¦a⟧ B⟦cite¦a¦L99⟧ C⟦cite¦nobody⟧"), Wire.Chat.Request(Wire.Declare("a", url: "https://a.test")));

        Assert.Equal(expected, replay.Text);
        Assert.Equal([Verdict.Resolved, Verdict.OutOfRange, Verdict.UnknownSource], replay.Records.Select(record => record.Verdict));
    }

    [Fact]
    public void Request_of_30_MB_with_500_citations_is_decoded_once()
    {
        const string Sentence = "Every 😀 sentence of this document has the same sixty letters";
        var request = Encoding.UTF8.GetBytes(Documents.Request(Documents.Text(string.Concat(Enumerable.Repeat(Sentence, 500_000)))));
        var body = Encoding.UTF8.GetBytes(Start + string.Concat(Enumerable.Range(0, 500).Select(n => Block(n, "A⟦cite¦id-" + n + "⟧", CharCitation(Sentence, n * 60_000, n * 60_000 + 60)))) + End);
        var before = GC.GetAllocatedBytesForCurrentThread();

        var records = Replay.Of("anthropic", "/v1/messages", new(), [body], request).Records;

        // One UTF-16 copy is twice the request, and the pooled buffers on the way to it are rounded up.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, request.Length, 8L * request.Length);
        Assert.Equal((500, 500), (records.Count(record => record.Verdict == Verdict.Verified), records.Count(record => record.Verdict == Verdict.UnknownSource)));
    }

    [Fact]
    public void Documents_are_not_decoded_until_one_is_cited()
    {
        var request = Encoding.UTF8.GetBytes(Documents.Request(Documents.Text(new string('x', 8 << 20)), Documents.Pdf(new byte[8 << 20]), Documents.Text("Tea.")));
        var body = Encoding.UTF8.GetBytes(Start + Block(0, "A", CharCitation("Tea.", 0, 4, 2)) + End);
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal(Verdict.Verified, Replay.Of("anthropic", "/v1/messages", new(), [body], request).Records[0].Verdict);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    internal static Verdict? Judge(string request, string citation) =>
        Assert.Single(Replay.Of(Wire.Anthropic, CitationMode.Links, Start + Block(0, "Claim", citation) + End, request).Records).Verdict;
}
