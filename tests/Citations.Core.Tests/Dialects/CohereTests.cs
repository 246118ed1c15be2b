using static Citations.Testing.CohereWire;

namespace Citations.Core.Tests.Dialects;

public class CohereTests
{
    private const string Answer = "Tides rise twice. The 🌙 pulls.";

    private static readonly string Request = Wire.Cohere.Request(more: WithDocuments);

    public static TheoryData<bool, CitationMode> FormsAndModes => [.. Enum.GetValues<CitationMode>().SelectMany(mode => new[] { (true, mode), (false, mode) })];

    [Theory, MemberData(nameof(FormsAndModes))]
    public void Each_source_of_a_citation_is_a_record_resolved_against_the_request(bool isStreamed, CitationMode mode)
    {
        var replay = Run(isStreamed, mode, Citation(6, 17, "rise twice.", "tides", "doc:1"), Citation(22, 29, "🌙 pulls", "invented"));

        Assert.Equal(
            [("Tides", 0, Verdict.Resolved, "rise twice."), ("Moon", 1, Verdict.Resolved, "rise twice."), (null, null, Verdict.UnknownSource, "🌙 pulls")],
            replay.Cited.Select(record => (record.Title, record.DocumentIndex, record.Verdict!.Value, record.ClaimText!)));
        Assert.All(replay.Client.Citations, citation => Assert.Equal((string?)citation["text"], ClientView.Slice(replay.Text, (int)citation["start"]!, (int)citation["end"]!)));
        Assert.Equal(mode == CitationMode.Links, replay.Text.Contains("[[1]](https://example.org/tides)"));
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(900, 905)]
    [InlineData(20, 3)]
    public void Text_wins_over_a_wrong_offset(int start, int end)
    {
        var record = Run(isStreamed: true, CitationMode.Observe, Citation(start, end, "pulls", "tides")).Cited.Single();

        Assert.Equal(("pulls", 24, 29), (record.ClaimText, record.ClaimStart, record.ClaimEnd));
    }

    [Fact]
    public void Citation_that_names_no_block_is_in_the_one_with_its_text()
    {
        var body = Body("Beta two.", Citation(0, 5, "Alpha", "tides")).Replace("\"content\":[", """ "content":[{"type":"text","text":"Alpha one."},""");

        Assert.Equal("Alpha", Replay.Of(Wire.Cohere, CitationMode.Observe, body, Request).Cited.Single().ClaimText);
    }

    [Fact]
    public void Annotate_adds_a_citation_event_for_a_marker()
    {
        var client = Replay.Of(Wire.Cohere, CitationMode.Annotate, Wire.Cohere.Stream("Tides rise.⟦cite¦ti", "des⟧"), Request).Client;

        var citation = client.Citations.Single();
        Assert.Equal(("Tides rise.", "Tides rise.", "tides"), (client.Text, (string?)citation["text"], (string?)citation["sources"]![0]!["id"]));
    }

    [Fact]
    public void Edited_text_never_spells_the_end_of_the_stream()
    {
        var replay = Replay.Of(Wire.Cohere, CitationMode.Strip, Wire.Cohere.Stream("[DO⟦cite¦x⟧NE] yet"));

        Assert.Equal(("[DONE] yet", 2), (replay.Text, replay.Body.Split("[DONE]").Length));
    }

    private static Replay Run(bool isStreamed, CitationMode mode, params string[] citations) => Replay.Of(
        Wire.Cohere, mode, isStreamed ? Start + Say(Answer) + string.Concat(citations.Select((citation, index) => Cite(index, citation))) + End : Body(Answer, citations), Request);
}
