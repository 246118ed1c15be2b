using System.Text;
using System.Text.Json.Nodes;
using static Citations.Testing.GeminiWire;

namespace Citations.Core.Tests.Dialects;

public class GeminiTests
{
    private const string Answer = "Café 😀 opens. It shuts.";

    private static readonly string Grounded = Grounding(
        ["https://a.example/", "https://b.example/", "https://unused.example/"], Support(0, 17, "Café 😀 opens.", 0, 1), Support(18, 27, "It shuts.", 1));

    public static TheoryData<string> Bodies =>
    [
        Last(Answer, Grounded),
        Say("Café 😀 op") + Say("ens. It shuts.") + Event(Last("", Grounded)),
        $"[{Chunk(Piece("Café 😀 op"))},\r\n{Last("ens. It shuts.", Grounded)}]",
    ];

    [Theory, MemberData(nameof(Bodies))]
    public void Byte_offsets_become_code_points_with_one_record_for_each_chunk(string body)
    {
        var replay = Replay.Of(Wire.Gemini, CitationMode.Observe, body);

        Assert.Equal(body, replay.Body);
        Assert.True(replay.IsComplete);
        Assert.Equal(
            [("https://a.example/", 0, 13), ("https://b.example/", 0, 13), ("https://b.example/", 14, 23)],
            replay.Cited.Select(record => (record.Url!, record.ClaimStart!.Value, record.ClaimEnd!.Value)));
        Assert.Equal("https://unused.example/", replay.Records.Single(record => record.Role == CitationRole.Consulted).Url);
    }

    [Theory, MemberData(nameof(Bodies))]
    public void Links_keep_every_segment_on_its_words(string body)
    {
        var client = Replay.Of(Wire.Gemini, CitationMode.Links, body).Client;

        Assert.Contains("[[1]](https://a.example/)", client.Text);
        Assert.Contains("[[2]](https://b.example/)", client.Text);
        Assert.Equal(2, client.Citations.Count);
        Assert.All(client.Citations, support => Assert.Equal((string?)support["segment"]!["text"], WordsOf(support, client.Text)));
    }

    [Fact]
    public void Plain_links_go_after_their_claims() => Assert.StartsWith(
        "Café 😀 opens.[[1]](https://a.example/)[[2]](https://b.example/) It shuts.[[2]](https://b.example/)", Replay.Of(Wire.Gemini, CitationMode.Links, Last(Answer, Grounded)).Text);

    [Theory]
    [InlineData("\"partIndex\":2,\"endIndex\":11,\"text\":\"It is safe.\"")]
    [InlineData("\"partIndex\":2,\"endIndex\":11")]
    [InlineData("\"partIndex\":2,\"startIndex\":11,\"endIndex\":22,\"text\":\"It is safe.\"")]
    public void Each_piece_of_a_plain_response_gets_its_own_link(string segment)
    {
        var grounding = Grounding(["https://a.example/", "https://b.example/"], Support(0, 11, "It is safe.", 0), $$"""{"segment":{{{segment}}},"groundingChunkIndices":[1]}""");

        var replay = Replay.Of(Wire.Gemini, CitationMode.Links, Chunk($$$"""{{{Piece("It is safe.")}}},{"executableCode":{}},{{{Piece("It is safe.")}}}""", grounding));

        Assert.Equal(
            ["It is safe.[[1]](https://a.example/)", null, "It is safe.[[2]](https://b.example/)"],
            replay.Client.Events[0]["candidates"]![0]!["content"]!["parts"]!.AsArray().Select(piece => (string?)piece!["text"]));
        Assert.Equal(segment.Contains("start") ? 47 : 11, (int)replay.Client.Citations[1]["segment"]!["endIndex"]!);
    }

    [Fact]
    public void Text_without_spaces_gets_none_from_its_links() => Assert.Equal(
        "巴黎。[[1]](https://a.example/)里昂。[[1]](https://a.example/)",
        Replay.Of(Wire.Gemini, CitationMode.Links, Last("巴黎。里昂。", Grounding(["https://a.example/"], Support(0, 9, "巴黎。", 0), Support(9, 18, "里昂。", 0)))).Text);

    [Fact]
    public void Chunk_whose_text_is_all_marker_keeps_its_part()
    {
        var client = Replay.Of(Wire.Gemini, CitationMode.Strip, Wire.Gemini.Stream("A", "⟦cite¦", "x⟧", " b")).Client;

        Assert.Equal(["A", "", "", " b", ""], client.Events.Select(chunk => (string)chunk["candidates"]![0]!["content"]!["parts"]![0]!["text"]!));
    }

    [Fact]
    public void Thoughts_and_signatures_are_neither_edited_nor_counted()
    {
        var thought = Wire.Marked("""{"text":"Hm⟦cite¦x⟧","thought":true}""");
        var body = Chunk($$"""{{thought}},{{Piece("Yes.")}},{"text":"","thoughtSignature":"c2ln"}""", ",\"finishReason\":\"STOP\"" + Grounding(["https://a.example/"], Support(0, 4, "Yes.", 0)));

        var replay = Replay.Of(Wire.Gemini, CitationMode.Links, body);

        Assert.Equal("Yes.", replay.Cited.Single().ClaimText);
        Assert.Contains(thought, replay.Body);
        Assert.Contains("""{"text":"","thoughtSignature":"c2ln"}""", replay.Body);
    }

    [Theory]
    [InlineData("citationSources")]
    [InlineData("citations")]
    public void Citation_metadata_is_read_under_both_its_names(string list)
    {
        var body = Last(Answer, $$""","citationMetadata":{"{{list}}":[{"startIndex":18,"endIndex":27,"uri":"https://a.example/"}]}""");

        var record = Replay.Of(Wire.Gemini, CitationMode.Observe, body).Cited.Single();

        Assert.Equal(("citation_source", "It shuts.", "https://a.example/"), (record.Type, record.ClaimText, record.Url));
    }

    [Fact]
    public void Annotate_turns_a_marker_into_grounding_after_the_providers_own()
    {
        var request = Wire.Gemini.Request(Wire.Declare("doc1", "Tides", "https://example.org/tides"));
        var body = Say("Café opens.⟦cite¦doc1⟧ It shuts.") + Event(Last("", Grounding(["https://a.example/"], Support(30, 39, "It shuts.", 0))));

        var client = Replay.Of(Wire.Gemini, CitationMode.Annotate, body, request).Client;

        Assert.Equal([("It shuts.", 0), ("Café opens.", 1)], client.Citations.Select(support => (WordsOf(support, client.Text), (int)support["groundingChunkIndices"]![0]!)));
        Assert.Equal("https://example.org/tides", (string?)client.Events[^1]["candidates"]![0]!["groundingMetadata"]!["groundingChunks"]![1]!["web"]!["uri"]);
    }

    [Fact]
    public void Array_that_is_cut_gives_back_its_held_text_and_is_not_complete()
    {
        var replay = Replay.Of(Wire.Gemini, CitationMode.Strip, $"[{Chunk(Piece("A[[1]](ht"))}");

        Assert.Equal("A[[1]](ht", ClientView.Of("gemini", Encoding.UTF8.GetBytes(replay.Body + "]")).Text);
        Assert.False(replay.IsComplete);
    }

    private static string WordsOf(JsonNode support, string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)[((int?)support["segment"]!["startIndex"] ?? 0)..(int)support["segment"]!["endIndex"]!]);
}
