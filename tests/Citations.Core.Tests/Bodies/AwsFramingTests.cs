using System.Buffers;
using System.Text;
using static Citations.Testing.ConverseWire;

namespace Citations.Core.Tests.Bodies;

public class AwsFramingTests
{
    private static readonly string Sources = Wire.Declare("a", "Alpha", "https://a.test");

    [Fact]
    public void Untouched_frames_keep_their_bytes_and_edited_ones_their_headers_and_padding()
    {
        byte[] everyType = [1, 97, 0, 1, 98, 1, 1, 99, 2, 9, 1, 100, 3, 0, 9, 1, 101, 4, 0, 0, 0, 9, 1, 102, 5, .. new byte[8], 1, 103, 6, 0, 1, 9, 1, 104, 8, .. new byte[8], 1, 105, 9, .. new byte[16]];
        byte[] headers = [.. everyType, .. AwsFrames.Header(":event-type", "contentBlockDelta")];
        byte[] Saying(string text) => AwsFrames.Frame(headers, Encoding.UTF8.GetBytes(Say(0, text).Split(' ', 2)[1].TrimEnd()));
        byte[] Stream(string text) => [.. AwsFrames.Of(Start), .. Saying("Hot "), .. Saying(text), .. AwsFrames.Of(Stop(0) + End)];

        Assert.Equal(Stream("tea.[[1]](https://a.test)"), Run(CitationMode.Links, Stream("tea.⟦cite¦a⟧")).Output);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(7)]
    [InlineData(9)]
    [InlineData(40)]
    [InlineData(-10)]
    [InlineData(-1)]
    public void Damaged_frame_lets_held_text_out_and_the_rest_pass_unread(int position)
    {
        var rest = AwsFrames.Of(Say(0, "B"));
        rest[position < 0 ? rest.Length + position : position] ^= 0x40;
        rest = [.. rest, .. AwsFrames.Of(Say(0, "C⟦cite¦a⟧") + Stop(0) + End)];
        byte[] stream = [.. AwsFrames.Of(Start + Say(0, "A⟦cite¦a⟧ [")), .. rest];

        var replay = Run(CitationMode.Strip, stream);

        Assert.Equal([.. AwsFrames.Of(Start + Say(0, "A ") + """contentBlockDelta {"delta":{"text":"["},"contentBlockIndex":0}"""), .. rest], replay.Output);
        Assert.Equal([KeyValuePair.Create(UnreadReason.BinaryStream, 1)], replay.Unread);
        Assert.Equal((1, false), (replay.Records.Count, replay.IsComplete));
        Assert.Equal(stream, Run(CitationMode.Observe, stream).Output);
    }

    [Fact]
    public void Length_that_cannot_be_trusted_holds_nothing_up()
    {
        using var exchange = new Exchange(new() { Mode = CitationMode.Strip }, new() { Path = Wire.Converse.Path }, default, _ => { });
        var output = new ArrayBufferWriter<byte>();
        byte[] prelude = [0, 0xFF, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4];

        exchange.Push(prelude, output);

        Assert.Equal(prelude, output.WrittenSpan);
    }

    [Fact]
    public void Held_text_goes_before_an_exception()
    {
        var replay = Run(CitationMode.Strip, AwsFrames.Of(Start + Say(0, "A [") + "!throttlingException {\"message\":\"Slow.\"}"));

        Assert.Equal(("A [", "Slow."), (replay.Text, (string?)replay.Client.Events[^1]["exception"]!["message"]));
        Assert.False(replay.IsComplete);
        Assert.Empty(replay.Unread);
    }

    [Fact]
    public void Stream_that_is_cut_inside_a_frame_stays_cut()
    {
        var half = AwsFrames.Of(Say(0, "B"))[..30];

        var replay = Run(CitationMode.Strip, [.. AwsFrames.Of(Start + Say(0, "A [")), .. half]);

        Assert.Equal(half, replay.Output[^30..]);
        Assert.Equal("A [", ClientView.Of(Wire.Converse.Dialect, replay.Output[..^30]).Text);
        Assert.False(replay.IsComplete);
    }

    [Fact]
    public void Frame_over_the_limit_passes_and_the_next_is_read()
    {
        var stream = AwsFrames.Of(Start + Say(0, new string('a', 5000)) + Say(0, " B.⟦cite¦a⟧") + Stop(0) + End);

        var replay = Run(new CitationOptions { Mode = CitationMode.Strip, InspectionLimit = 1000 }, stream);

        Assert.Equal(new string('a', 5000) + " B.", replay.Text);
        Assert.Equal([KeyValuePair.Create(UnreadReason.TooLarge, 1)], replay.Unread);
    }

    [Theory]
    [InlineData("surprise {}", UnreadReason.UnknownEvent)]
    [InlineData("contentBlockDelta {\"delta\":", UnreadReason.MalformedJson)]
    public void Event_that_cannot_be_read_passes_and_is_counted(string odd, UnreadReason reason)
    {
        var replay = Run(CitationMode.Strip, AwsFrames.Of($"{Start}{Say(0, "A⟦ci")}{odd}\n{Say(0, "te¦a⟧B")}{Stop(0)}{End}"));

        Assert.Equal(AwsFrames.Of($"{Start}{Say(0, "A")}{odd}\n{Say(0, "B")}{Stop(0)}{End}"), replay.Output);
        Assert.Equal([KeyValuePair.Create(reason, 1)], replay.Unread);
    }

    [Theory]
    [InlineData(CitationMode.Strip)]
    [InlineData(CitationMode.Links)]
    [InlineData(CitationMode.Annotate)]
    public void Claude_through_InvokeModel_comes_out_as_it_does_over_sse(CitationMode mode)
    {
        var request = Documents.Request(Documents.Text("Tea is hot."), AnthropicWire.TextBlock(Sources));
        var sse = AnthropicWire.Start + AnthropicWire.Block(0, "Tea is hot 🍵", AnthropicWire.CharCitation("Tea is hot.", 0, 11))
            + AnthropicWire.Open(1) + AnthropicWire.Say(1, " So.⟦ci") + AnthropicWire.Say(1, "te¦a⟧ [") + AnthropicWire.Stop(1) + AnthropicWire.End;
        var reads = Replay.Cut(AwsFrames.Of(AwsFrames.Chunks(sse)), new(1), 50);

        var invoked = Replay.Of("anthropic", "/model/arn%2Fprofile/invoke-with-response-stream", new() { Mode = mode }, reads, Encoding.UTF8.GetBytes(request));

        var direct = Replay.Of(Wire.Anthropic, mode, sse, request);
        Assert.Equal(direct.Client.Events.Select(data => data.ToJsonString()), invoked.Client.Events.Select(data => data.ToJsonString()));
        Assert.Equal(direct.Facts, invoked.Facts);
        Assert.Equal([Verdict.Verified, Verdict.Resolved], invoked.Records.Select(record => record.Verdict));
    }

    [Fact]
    public void Novas_text_through_InvokeModel_runs_on_through_its_blocks()
    {
        var events = Start + Say(0, "Hot.⟦ci") + Stop(0) + Say(1, "te¦a⟧") + Stop(1) + Say(2, " [") + Stop(2) + End;
        var chunks = events.Split('\n')[..^1].Select(line => line.Split(' ', 2)).Select(pair => $"chunk {{\"{pair[0]}\":{pair[1]}}}\n");
        var request = Encoding.UTF8.GetBytes(Wire.Converse.Request(Sources));

        var replay = Replay.Of(Wire.Converse.Dialect, "/model/nova/invoke-with-response-stream", new() { Mode = CitationMode.Links }, [AwsFrames.Of(string.Concat(chunks))], request);

        Assert.Equal("Hot.[[1]](https://a.test) [", replay.Text);
        Assert.Equal(("bedrock-converse", "nova"), replay.Records.Select(record => (record.Dialect, record.Model)).Single());
    }

    private static Replay Run(CitationMode mode, byte[] stream) => Run(new CitationOptions { Mode = mode }, stream);

    private static Replay Run(CitationOptions options, byte[] stream)
    {
        var request = Encoding.UTF8.GetBytes(Wire.Converse.Request(Sources));
        Replay Read(IEnumerable<byte[]> reads) => Replay.Of(Wire.Converse.Dialect, Wire.Converse.Path, options, reads, request);
        Assert.Equal(Read([stream]).Output, Read(stream.Chunk(1)).Output);
        return Read([stream]);
    }
}
