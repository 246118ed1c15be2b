using System.Buffers;
using System.Text;
using Citations.Core.Hosting;
using Citations.Core.Tests.Apps;
using static Citations.Testing.AnthropicWire;

namespace Citations.Core.Tests.Lexical;

/// <summary>Which passage a record's claim is compared with, and when.</summary>
public class RecordSupportTests
{
    private const string Warranty = "The warranty lasts two years from the day of sale.";
    private const string Descaling = "Descale the kettle with citric acid once a month.";
    private const string Claim = "The warranty lasts 2 years.";

    private static readonly string Padding = string.Concat(Enumerable.Repeat("Keep the base dry at all times. ", 30));

    [Theory]
    [InlineData("The warranty lasts two years [2].", "2 matches")]
    [InlineData("Descale it with citric acid every month [2].", "2 unsupported 1")]
    [InlineData("The warranty lasts five years [2].", "2 unsupported")]
    [InlineData("The warranty lasts two years [9].", "9")]
    [InlineData("Use citric acid monthly and wash the filter by hand, under a warranty of 2 years [1][2] [3].", "1 matches, 2 matches, 3 matches")]
    [InlineData("The warranty lasts two years [2, 3]. Good.", "2 matches, 3 unsupported 2")]
    [InlineData("The warranty lasts five years, and the filter can be washed [2][3].", "2 unsupported, 3 unsure")]
    [InlineData("The filter behind the spout lasts two years [3] and [2].", "3 matches, 2 matches")]
    [InlineData("The warranty lasts two years [2] and [1] says how to descale it.", "2 matches, 1 unsure")]
    [InlineData("Descale it with citric acid monthly. Buy a new one. The warranty lasts two years. [1][2]", "1 unsure, 2 matches")]
    [InlineData("Descale the kettle with citric acid. This keeps your tea tasting fresh [1].", "1 unsure")]
    [InlineData("Descale the kettle with citric acid [1]. This keeps your tea tasting fresh [1].", "1 matches, 1 unsupported")]
    [InlineData("We also sell the Zephyr. Its warranty lasts two years [2]. Ask about the Zephyr. It has a warranty of two years [2].", "2 unsure, 2 unsure")]
    public void Claim_is_compared_with_all_that_is_cited_for_it_however_the_text_is_cut(string answer, string expected)
    {
        var whole = Replay.Of(Wire.Chat, CitationMode.Observe, Wire.Chat.Plain(answer), Wire.Chat.Request(RagApp.Prompt));

        Assert.Equal(expected, Supports(whole));
        Assert.Equal(expected, Supports(RagApp.Ask(RagApp.Prompt, answer)));
    }

    [Theory]
    [InlineData("anthropic")]
    [InlineData("openai-responses")]
    [InlineData("openai-chat")]
    [InlineData("gemini")]
    [InlineData("cohere")]
    public void Swapped_marker_names_the_right_source_in_every_dialect(string dialect)
    {
        var wire = Wire.For(dialect);
        var declared = Wire.Declare("a", body: $"[L1] {Descaling}") + Wire.Declare("b", body: $"[L1] {Warranty}");

        Assert.Equal("1 unsupported 2", Supports(Replay.Of(wire, CitationMode.Links, wire.Stream(Claim, " [", "1]"), wire.Request(RagApp.Prompt))));
        Assert.Equal("a unsupported b", Supports(Replay.Of(wire, CitationMode.Links, wire.Stream($"{Claim}⟦cite¦a¦L1⟧"), wire.Request(declared))));
    }

    [Theory]
    [InlineData(0, "matches")]
    [InlineData(1, "unsupported")]
    public void Quote_is_taken_with_its_surroundings_and_not_with_the_whole_document(int paddings, string expected)
    {
        var text = $"{Descaling} {(paddings == 0 ? "" : Padding)}{Warranty}";
        var response = Message(TextBlock(Claim, CharCitation(Descaling, 0, Descaling.Length)));

        Assert.Equal(expected, Supports(Replay.Of(Wire.Anthropic, CitationMode.Observe, response, Documents.Request(Documents.Text(text)))));
    }

    [Theory]
    [InlineData("Express shipping takes 30 days [2][1].", "2 unsupported, 1 unsure")]
    [InlineData("Express shipping takes 2 days [2].", "2 unsupported")]
    [InlineData("Express shipping costs 4 euros [2].", "2 unsupported")]
    public void Number_that_stands_elsewhere_for_something_else_excuses_nothing(string answer, string expected)
    {
        var prompt = $"""
            {RagApp.Rule}

            [1] Items can be returned within 30 days.

            [2] Express shipping costs 12 euros and takes 1 day.

            [3] Standard shipping costs 4 euros.
            """;

        Assert.Equal(expected, Supports(RagApp.Ask(prompt, answer)));
    }

    [Fact]
    public void Document_without_an_id_is_named_by_its_index()
    {
        var request = Documents.Request(Documents.Text(Descaling), Documents.Content(Warranty));
        var response = Message(TextBlock(Claim, CharCitation(Descaling, 0, Descaling.Length)));

        Assert.Equal("unsupported 1", Supports(Replay.Of(Wire.Anthropic, CitationMode.Observe, response, request)));
    }

    [Theory]
    [InlineData(1, "matches")]
    [InlineData(2, "unsupported")]
    public void Pdf_is_compared_by_its_cited_page(int page, string expected)
    {
        var request = Documents.Request(Documents.Pdf(Documents.PdfWithPages(Warranty, Descaling)));
        var response = Message(TextBlock(Claim, Documents.PageCitation("the", page, page + 1)));

        Assert.Equal(expected, Supports(Replay.Of(Wire.Anthropic, CitationMode.Observe, response, request)));
    }

    [Fact]
    public void Providers_own_passages_are_used()
    {
        var cohere = Wire.Cohere.Request(more: $$$""","documents":[{"id":"a","data":{"text":"{{{Descaling}}}"}},{"id":"b","data":{"warranty":"lasts two years"}}]""");
        var chunks = $$$""","groundingMetadata":{"groundingChunks":[{"retrievedContext":{"uri":"gs://a","text":"{{{Descaling}}}"}},{"retrievedContext":{"uri":"gs://b","text":"{{{Warranty}}}"}}],"groundingSupports":[{{{GeminiWire.Support(0, Claim.Length, Claim, 0)}}}]}""";

        Assert.Equal("a unsupported b", Supports(Replay.Of(Wire.Cohere, CitationMode.Observe, CohereWire.Body(Claim, CohereWire.Citation(0, Claim.Length, Claim, "a")), cohere)));
        Assert.Equal("gs://a unsupported gs://b", Supports(Replay.Of(Wire.Gemini, CitationMode.Observe, GeminiWire.Last(Claim, chunks))));
    }

    [Fact]
    public void Snippet_or_hidden_history_can_match_but_never_accuses()
    {
        var results = $$""","search_results":[{"url":"https://a.test","snippet":"{{Descaling}}"},{"url":"https://b.test","snippet":"{{Warranty}}"}]""";
        var continued = Wire.Responses.Request(RagApp.Prompt, ",\"previous_response_id\":\"resp_0\"");

        Assert.Equal("unsure 2, matches", Supports(Replay.Of(Wire.Chat, CitationMode.Observe, ChatWire.Body($"{Claim}[1] {Claim}[2]", results))));
        Assert.Equal("unsure", Supports(Replay.Of(Wire.Anthropic, CitationMode.Observe, Message(TextBlock(Claim, WebCitation("https://a.test"))))));
        Assert.Equal("1 unsure 2", Supports(Replay.Of(Wire.Responses, CitationMode.Observe, Wire.Responses.Plain($"{Claim} [1]"), continued)));
    }

    [Fact]
    public void Without_content_the_result_stays_and_the_words_go()
    {
        var record = Assert.Single(RagApp.Ask(RagApp.Prompt, $"{Claim} [1]", new() { Record = new() { Content = RecordContent.None } }).Records);

        Assert.Equal((SupportResult.Unsupported, "2", true), (record.Support, record.BetterReferenceId, record.SupportScore < 0.5));
        Assert.DoesNotMatch("(?i)warranty|citric|lacks", SampleRecords.Json(record));
    }

    [Fact]
    public void Route_can_turn_it_off() =>
        Assert.Equal("1", Supports(RagApp.Ask(RagApp.Prompt, $"{Claim} [1]", new() { Support = new() { Enabled = false } })));

    [Fact]
    public void Record_waits_only_while_another_source_could_change_it()
    {
        List<CitationRecord> records = [];
        var request = Wire.Chat.Request(Wire.Declare("a", body: Descaling) + Wire.Declare("b", body: Warranty));
        using var exchange = new Exchange(new(), new(), Encoding.UTF8.GetBytes(request), records.Add);
        int After(string text)
        {
            exchange.Push(Encoding.UTF8.GetBytes(ChatWire.Say(text)), new ArrayBufferWriter<byte>());
            return records.Count;
        }

        Assert.Equal([1, 2, 2, 3], new[] { $"{Claim}⟦cite¦b⟧", $" {Claim}⟦cite¦a⟧", " The warranty lasts five years.⟦cite¦b⟧ ", "So " }.Select(After));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Large_sources_are_left_to_the_host_in_order_and_a_large_picture_is_not(bool isInSources)
    {
        var (records, pending) = (new List<CitationRecord>(), new List<PendingRecord>());
        var bulk = string.Concat(Enumerable.Repeat(Padding, 100));
        var request = Wire.Chat.Request(
            $"{RagApp.Prompt}Source 4:\nTitle: Base\nURL: https://kettle.example/base\n{(isInSources ? bulk : Padding)}",
            $",\"metadata\":{{\"picture\":\"{(isInSources ? "" : bulk)}\"}}");
        using var exchange = new Exchange(new(), new() { OnPending = pending.Add }, Encoding.UTF8.GetBytes(request), records.Add);

        exchange.Push(Encoding.UTF8.GetBytes(Wire.Chat.Stream($"{Claim} [4] {Claim} [2]")), new ArrayBufferWriter<byte>());
        exchange.Dispose();

        Assert.Equal(isInSources ? 2 : 0, pending.Count(record => record is { ReadsPdf: false, Unchecked.Record.Support: null }));
        records.AddRange(pending.Select(record => record.Run(CancellationToken.None).Record));
        Assert.Equal([("4", "2"), ("2", null)], records.Select(record => (record.ReferenceId, record.BetterReferenceId)));
    }

    /// <summary>Such as <c>1 unsupported 2</c>: the id, the result and the better id.</summary>
    private static string Supports(Replay replay) => string.Join(", ", replay.Cited.Select(record =>
        $"{record.ReferenceId} {(record.Support is { } support ? WireName.Of(support) : "")} {record.BetterReferenceId}".Trim()));
}
