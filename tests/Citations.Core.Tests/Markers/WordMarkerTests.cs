namespace Citations.Core.Tests.Markers;

public class WordMarkerTests
{
    [Theory]
    [InlineData("""See ⟦entity¦["city","Köln",0]⟧ soon.""", "See Köln soon.", 0)]
    [InlineData("""⟦entity¦["a","B\ud83d"]⟧ ⟦entity¦["a","\ud83dB\ud83d\ude00"]⟧""", "B\ufffd \ufffdB😀", 0)]
    [InlineData("Read ⟦url¦the guide¦https://example.org⟧.", "Read the guide.", 0)]
    [InlineData("\ue203It is so.\ue204⟦cite¦a⟧", "It is so.", 1)]
    [InlineData(@"So.\ue200cite\ue202a\ue201 Next", "So. Next", 1)]
    [InlineData(@"Write `\ue200cite\ue202a\ue201` for it", null, 0)]
    [InlineData("```\n\\ue200cite\\ue202a\\ue201 \ue203\n```", null, 0)]
    [InlineData("⟦entity¦not json⟧", null, 0)]
    [InlineData(@"C:\users \ue2 \", null, 0)]
    public void Words_stay_and_delimiters_go_wherever_the_text_is_cut(string text, string? expected, int cited)
    {
        foreach (var wire in Wire.All)
        {
            foreach (var body in new[] { wire.Plain(text), wire.Stream(text.Select(character => $"{character}")) })
            {
                var replay = Replay.Of(wire, CitationMode.Strip, body);

                Assert.Equal((Wire.Marked(expected ?? text), cited), (replay.Text, replay.Cited.Count));
            }
        }
    }

    [Fact]
    public void Unknown_family_passes_unchanged_and_is_counted()
    {
        var body = Wire.Chat.Stream("A ⟦navl", "ist¦News [[1]](https://a.example)¦turn0news1⟧ b");

        var replay = Replay.Of(Wire.Chat, CitationMode.Strip, body);

        Assert.Equal((ClientView.Of("openai-chat", System.Text.Encoding.UTF8.GetBytes(body)).Text, 1), (replay.Text, replay.Unread[UnreadReason.UnknownMarker]));
        Assert.Empty(replay.Records);
    }
}
