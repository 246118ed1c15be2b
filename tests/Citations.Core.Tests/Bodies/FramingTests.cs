using System.Buffers;
using System.Text;

namespace Citations.Core.Tests.Bodies;

public class FramingTests
{
    private static readonly CitationOptions Strip = new() { Mode = CitationMode.Strip };

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Stream_cut_at_every_byte_gives_the_same_bytes_and_records(string lineEnding)
    {
        var text = "\ufeff: hello\n\n" + AnthropicWire.Start + AnthropicWire.Block(0, "Hi⟦cite¦x⟧ 【", AnthropicWire.CharCitation("q", 0, 1)) + AnthropicWire.End;
        var body = Encoding.UTF8.GetBytes(text.Replace("\n", lineEnding));
        Replay Run(params byte[][] reads) => Replay.Of("anthropic", null, new() { Mode = CitationMode.Links }, reads, null);
        var whole = Run(body);

        Assert.Equal("Hi[†] 【[1]\n\nSources:\n- [1] Notes", whole.Text);
        Assert.DoesNotMatch("[\r\n]", whole.Body.Replace(lineEnding, ""));
        for (var at = 1; at < body.Length; at++)
        {
            var cut = Run(body[..at], body[at..]);
            Assert.Equal(whole.Body, cut.Body);
            Assert.Equal(whole.Facts, cut.Facts);
        }
    }

    [Theory]
    [InlineData(": ping\n")]
    [InlineData("\n  \n")]
    public void Keep_alive_is_not_held_back(string keepAlive)
    {
        var output = new ArrayBufferWriter<byte>();
        using var exchange = new Exchange(Strip, new(), default, _ => { });

        exchange.Push(Encoding.UTF8.GetBytes(keepAlive), output);

        Assert.Equal(keepAlive, Encoding.UTF8.GetString(output.WrittenSpan));
    }

    [Fact]
    public void Event_with_several_data_lines_is_edited_as_one()
    {
        var body = Wire.Marked("id: 4\ndata: {\"choices\":[{\"index\":0,\n: note\ndata: \"delta\":{\"content\":\"A⟦cite¦x⟧\"}}]}\n\n");

        Assert.Equal("id: 4\n: note\ndata: {\"choices\":[{\"index\":0,\t\"delta\":{\"content\":\"A\"}}]}\n\n", Replay.Of(Wire.Chat, Strip, body).Body);
    }

    [Theory]
    [InlineData("data: {\"choices\":[{\"delta\":\n\n", UnreadReason.MalformedJson)]
    [InlineData("data: not json\n\n", UnreadReason.MalformedJson)]
    [InlineData("event: surprise\ndata: {\"type\":\"surprise\"}\n\n", UnreadReason.UnknownEvent)]
    public void Event_that_cannot_be_read_passes_and_is_counted(string odd, UnreadReason reason)
    {
        foreach (var wire in Wire.OverSse)
        {
            var events = wire.Events(["A⟦cite", "¦x⟧B"]).ToList();
            events.Insert(events.FindIndex(data => data.Contains("⟧B".Replace('⟧', '\ue201'))), odd);

            var replay = Replay.Of(wire, Strip, string.Concat(events));

            Assert.Contains(odd, replay.Body);
            Assert.Equal("AB", ClientView.Of(wire.Dialect, Encoding.UTF8.GetBytes(replay.Body.Replace(odd, ""))).Text);
            Assert.Equal([KeyValuePair.Create(reason, 1)], replay.Unread);
        }
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(-1, 0)]
    public void Body_one_byte_over_the_limit_passes_and_is_counted(int room, int records)
    {
        var body = Encoding.UTF8.GetBytes(Wire.Chat.Plain("A⟦cite¦x⟧"));

        var replay = Replay.Of("openai-chat", null, Strip with { InspectionLimit = body.Length + room }, body.Chunk(7), null);

        Assert.Equal(records, replay.Records.Count);
        Assert.Equal(records == 0, body.SequenceEqual(replay.Output));
        Assert.Equal(1 - records, replay.Unread.GetValueOrDefault(UnreadReason.TooLarge));
    }

    [Fact]
    public void Reading_goes_on_after_an_event_over_the_limit()
    {
        var large = ChatWire.Chunk($$"""{"image":"{{new string('A', 5000)}}"}""");

        var replay = Replay.Of("openai-chat", null, Strip with { InspectionLimit = 1000 }, Encoding.UTF8.GetBytes(large + Wire.Chat.Stream("A⟦cite¦x⟧")).Chunk(300), null);

        Assert.StartsWith(large, replay.Body);
        Assert.Equal("A", replay.Text);
    }

    [Fact]
    public void Image_event_of_20_MB_is_within_the_default_limit()
    {
        var image = $"data: {{\"type\":\"response.image_generation_call.partial_image\",\"partial_image_b64\":\"{new string('A', 20 << 20)}\"}}\n\n";

        var replay = Replay.Of("openai-responses", null, Strip, Encoding.UTF8.GetBytes(image + Wire.Responses.Stream("A⟦cite¦x⟧")).Chunk(4096), null);

        Assert.Empty(replay.Unread);
        Assert.Single(replay.Records);
    }

    [Theory]
    [InlineData("")]
    [InlineData("data: {\"choi")]
    public void Cut_stream_keeps_its_prose_and_gains_no_ending(string lastBytes)
    {
        var replay = Replay.Of(Wire.Chat, Strip, ChatWire.Say("A⟦cite¦x⟧ see [[") + lastBytes);

        Assert.Equal("A see [[", replay.Text);
        Assert.EndsWith("null}]}\n\n" + lastBytes, replay.Body);
        Assert.Single(replay.Records);
        Assert.False(replay.IsComplete);
    }

    [Fact]
    public void Last_event_without_a_blank_line_is_still_read() =>
        Assert.Equal("A[", Replay.Of(Wire.Chat, Strip, ChatWire.Say("A⟦cite¦x⟧[").TrimEnd()).Text);

    [Theory]
    [InlineData("""{"object":"list","data":["A\ue200cite\ue202x\ue201"]}""")]
    [InlineData("{\"done\":false}\n{\"done\":true}\n")]
    [InlineData("<html>Bad gateway</html>")]
    [InlineData("  \n")]
    public void Body_in_no_dialect_passes_unchanged(string body) =>
        Assert.Equal(body, Replay.Of("", "/other", Strip, Encoding.UTF8.GetBytes(body).Chunk(3), null).Body);

    [Fact]
    public void Fault_in_the_engine_does_not_reach_the_client()
    {
        var output = new ArrayBufferWriter<byte>();
        var body = Encoding.UTF8.GetBytes(Wire.Anthropic.Stream("A⟦cite¦x⟧", "B"));
        using var exchange = new Exchange(new() { Mode = CitationMode.Strip }, new(), default, _ => throw new InvalidOperationException());

        exchange.Push(body, output);
        exchange.Finish(output);

        Assert.EndsWith(AnthropicWire.Say(0, "B") + AnthropicWire.Stop(0) + AnthropicWire.End, Encoding.UTF8.GetString(output.WrittenSpan));
        Assert.StartsWith("A", ClientView.Of("anthropic", output.WrittenSpan.ToArray()).Text);
        Assert.Contains(UnreadReason.Fault, exchange.Unread.Keys);
    }
}
