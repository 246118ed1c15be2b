namespace Citations.Core.Tests.Rewriting;

public class AnnotateModeTests
{
    private static readonly string Sources = Wire.Declare("a", "Alpha", "https://a.test") + Wire.Declare("c", "Gamma");

    [Theory]
    [InlineData("openai-chat")]
    [InlineData("openai-responses")]
    public void Markers_come_back_as_url_citations_over_their_claims(string dialect)
    {
        const string Answer = "😀 One.⟦cite¦a⟧ Two.[[2]](https://b.test) Three.⟦cite¦nobody⟧";
        var wire = Wire.For(dialect);
        foreach (var body in new[] { wire.Stream(Answer.Chunk(3).Select(token => new string(token)).ToList()), wire.Plain(Answer) })
        {
            var client = Replay.Of(wire, CitationMode.Annotate, body, wire.Request(Sources)).Client;

            Assert.Equal("😀 One. Two. Three.", client.Text);
            Assert.Equal(
                [("https://a.test", "😀 One."), ("https://b.test", "Two.")],
                client.Citations.Select(citation => citation["url_citation"] ?? citation).Select(fields => ((string?)fields["url"], ClientView.Slice(client.Text, (int)fields["start_index"]!, (int)fields["end_index"]!))));
        }
    }

    [Fact]
    public void Responses_numbers_ours_after_the_providers_and_does_not_repeat_them()
    {
        var body = ResponsesWire.Annotated("One.[[1]](https://b.test) Two.⟦cite¦c⟧", ResponsesWire.UrlCitation("https://b.test", 4, 25));

        var client = Replay.Of(Wire.Responses, CitationMode.Annotate, body, Wire.Responses.Request(Sources)).Client;

        var added = client.Events.Where(data => data["annotation"] is not null).ToList();
        Assert.Equal([0, 1], added.Select(data => (int)data["annotation_index"]!));
        Assert.Equal(added.Select(data => data["annotation"]!.ToJsonString()), client.Citations.Select(citation => citation.ToJsonString()));
        Assert.Equal(ResponsesWire.UrlCitation("https://b.test", 0, 4), client.Citations[0].ToJsonString());
        Assert.Equal("""{"type":"file_citation","file_id":"c","filename":"Gamma","index":9}""", client.Citations[1].ToJsonString());
    }

    [Fact]
    public void Chat_sends_all_annotations_once_before_the_finishing_chunk()
    {
        var body = ChatWire.Start + ChatWire.Annotate(ChatWire.UrlCitation("https://b.test", 0, 0)) + ChatWire.Say("One.⟦cite¦a⟧") + ChatWire.End;

        var events = Replay.Of(Wire.Chat, CitationMode.Annotate, body, Wire.Chat.Request(Sources)).Client.Events;

        Assert.Equal([null, null, null, 2, null], events.Select(data => data["choices"]![0]!["delta"]!["annotations"]?.AsArray().Count));
    }

    [Fact]
    public void Chat_names_a_source_without_a_url_once_by_a_urn()
    {
        var fields = Assert.Single(Replay.Of(Wire.Chat, CitationMode.Annotate, Wire.Chat.Plain("One.⟦cite¦c⟧⟦cite¦c⟧"), Wire.Chat.Request(Sources)).Client.Citations)["url_citation"]!;

        Assert.Equal(("urn:citation:c", "Gamma"), ((string?)fields["url"], (string?)fields["title"]));
    }

    [Fact]
    public void Anthropic_gets_citations_deltas_inside_the_block()
    {
        var client = Replay.Of(Wire.Anthropic, CitationMode.Annotate, Wire.Anthropic.Stream("One.⟦cite¦a¦L2⟧⟦cite¦c⟧"), Wire.Anthropic.Request(Sources)).Client;

        Assert.Equal("One.", client.Text);
        Assert.Equal([("web_search_result_location", "Alpha", "Two."), ("web_search_result_location", "Gamma", "")], client.Citations.Select(citation => ((string?)citation["type"], (string?)citation["title"], (string?)citation["cited_text"])));
    }
}
