using System.Buffers;
using System.Text;

namespace Citations.Core.Tests.Records;

public class RecordTests
{
    private static readonly string Request = Wire.Chat.Request(Wire.Declare("a", "Alpha", "https://a.test"));

    [Theory]
    [InlineData("First. Second one.⟦cite¦a⟧", "Second one.")]
    [InlineData("First.\n- **Bold claim.** ⟦cite¦a⟧", "**Bold claim.**")]
    [InlineData("No. It costs 3.5 in the U.S. market, says Dr. Lee⟦cite¦a⟧.", "No. It costs 3.5 in the U.S. market, says Dr. Lee")]
    [InlineData("第一句。第二句。⟦cite¦a⟧", "第二句。")]
    [InlineData("One⟦cite¦a⟧, and two⟦cite¦a⟧.", "One|and two")]
    [InlineData("Shared.⟦cite¦a⟧ ⟦cite¦b⟧", "Shared.|Shared.")]
    [InlineData("## Heading⟦cite¦a⟧", "Heading")]
    [InlineData("⟦cite¦a⟧ After.", "")]
    public void Claim_is_the_sentence_before_the_marker(string text, string claims) =>
        Assert.Equal(claims, string.Join('|', Replay.Of(Wire.Chat, CitationMode.Links, Wire.Chat.Stream(text), Request).Records.Select(record => record.ClaimText)));

    [Fact]
    public void Json_has_the_documented_names_and_leaves_out_what_does_not_apply()
    {
        var record = Assert.Single(Replay.Of(Wire.Chat, CitationMode.Strip, Wire.Chat.Stream("Né.⟦cite¦a¦L2⟧"), Request).Records);

        Assert.Equal(
            """
            {"schema":1,"id":"i","created_at":"2100-01-02T12:00:00.000Z","exchange_id":"x","dialect":"openai-chat","model":"gpt-test","response_id":"chatcmpl-1","role":"cited","type":"cite","reference_id":"a","url":"https://a.test","title":"Alpha","number":1,"cited_text":"Two.","locator":"L2","choice":0,"claim_text":"Né.","claim_start":0,"claim_end":3,"marker":"\uE200cite\uE202a\uE202L2\uE201","marker_start":3,"marker_end":14,"verdict":"resolved","support":"unsure","support_score":0.25,"support_by":"lexical","support_detail":"The passage lacks: Né. The claim is too short to judge."}
            """,
            SampleRecords.Json(record with { Id = "i", ExchangeId = "x", CreatedAt = SampleRecords.Noon, SupportScore = 0.25 }));
    }

    [Fact]
    public void Json_reads_back_whole() =>
        Assert.Equal(SampleRecords.Json(SampleRecords.Full), SampleRecords.Json(RecordJson.Deserialize(RecordJson.Serialize(SampleRecords.Full))));

    [Fact]
    public void Deeply_nested_citation_can_be_written_and_read()
    {
        var citation = $$"""{"type":"url_citation","url":"https://a.test","x":{{new string('[', 200)}}{{new string(']', 200)}}}""";

        var record = Assert.Single(Replay.Of(Wire.Chat, CitationMode.Observe, ChatWire.Annotate(citation)).Records);

        Assert.Equal(citation, RecordJson.Deserialize(RecordJson.Serialize(record)).Native);
    }

    [Fact]
    public void Numbers_that_a_relay_has_respelled_are_still_numbers()
    {
        var citation = AnthropicWire.CharCitation("q", 3, 9).Replace(":3", ":3.0").Replace(":9", ":\"9\"");

        var record = Assert.Single(Replay.Of(Wire.Anthropic, CitationMode.Observe, AnthropicWire.Message(AnthropicWire.TextBlock("A", citation))).Records);

        Assert.Equal((3, 9), (record.StartCharIndex, record.EndCharIndex));
    }

    [Fact]
    public void Content_none_keeps_all_text_out()
    {
        var options = new CitationOptions { Record = new() { Content = RecordContent.None } };
        var body = AnthropicWire.Message(AnthropicWire.TextBlock("SECRET claim⟦cite¦a¦L1⟧", AnthropicWire.CharCitation("SECRET quote", 0, 4).Replace("Notes", "SECRET title")));

        var records = Replay.Of(Wire.Anthropic, options, body, Wire.Anthropic.Request(Wire.Declare("a", "SECRET title", body: "[L1] SECRET line"))).Records;

        Assert.Equal(2, records.Count);
        Assert.All(records, record => Assert.DoesNotContain("SECRET", SampleRecords.Json(record)));
        Assert.All(records, record => Assert.NotNull(record.ClaimEnd));
    }

    [Fact]
    public void Record_leaves_while_the_stream_runs_and_the_ending_is_marked()
    {
        var (records, output) = (new List<CitationRecord>(), new ArrayBufferWriter<byte>());
        using var exchange = new Exchange(new(), new(), Encoding.UTF8.GetBytes(Request), records.Add);

        Assert.Equal(0, exchange.Push(Encoding.UTF8.GetBytes(ChatWire.Say("A⟦cite¦a⟧ B[[1]](https://b.test)")), output));
        Assert.Equal("a", Assert.Single(records).ReferenceId);
        Assert.Equal(ChatWire.Done.Length, exchange.Push(Encoding.UTF8.GetBytes(ChatWire.End), output));
        Assert.Equal(2, records.Count);
    }
}
