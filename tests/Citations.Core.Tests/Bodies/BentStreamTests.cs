using System.Buffers;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Citations.Core.Tests.Bodies;

/// <summary>Streams that break their API's rules, and that common clients read all the same.</summary>
public class BentStreamTests
{
    private const string Answer = "Moss.⟦cite¦a⟧ Fern.⟦cite¦b⟧ Done [";
    private const string Linked = "Moss.[[1]](https://a.test) Fern.[2] Done [\n\nSources:\n- [2] Ferns";

    private static readonly string Sources = Wire.Declare("a", url: "https://a.test") + Wire.Declare("b", "Ferns");

    private static readonly Dictionary<string, Func<string, string>> Bends = new()
    {
        ["no blank lines"] = stream => stream.Replace("\r\n\r\n", "\r\n").Replace("\n\n", "\n"),
        ["some blank lines"] = stream => Count(stream, @"(\r?\n)\r?\n", (match, n) => n % 3 == 0 ? match.Value : match.Groups[1].Value),
        ["no indexes"] = stream => Regex.Replace(stream, @",""\w*index"":0|""index"":0,", ""),
        ["indexes from 1"] = stream => stream.Replace("index\":0", "index\":1"),
        ["indexes that count up"] = stream => Count(stream, "index\":0", (_, n) => $"index\":{n}"),
        ["indexes that come round"] = stream => Count(stream, "index\":0", (_, n) => $"index\":{n % 3}"),
        ["a new item id each time"] = stream => Count(stream, "msg_1", (_, n) => $"msg_{n}"),
        ["a finish reason on every chunk after the first text"] = stream => Count(stream, "\"finish_reason\":null", (match, n) => n < 2 ? match.Value : "\"finish_reason\":\"stop\""),
        ["an unspecified finish reason"] = stream => stream.Replace("\"index\":0}]", "\"index\":0,\"finishReason\":\"FINISH_REASON_UNSPECIFIED\"}]"),
        ["usage before each delta"] = stream => stream.Replace("event: content_block_delta", "data: {\"type\":\"message_delta\",\"delta\":{}}\n\nevent: content_block_delta"),
        ["the part announced before each delta"] = stream =>
            stream.Replace("event: response.output_text.delta", $"event: {ResponsesWire.Start.Split("event: ")[^1]}event: response.output_text.delta"),
        ["an empty call on every chunk"] = stream => stream.Replace(
            "\"delta\":{}", "\"delta\":{\"function_call\":{\"name\":\"\"},\"tool_calls\":[{\"id\":\"\",\"function\":{\"name\":\"\"}}]}"),
        ["a finish reason on every chunk"] = stream => stream
            .Replace("\"finish_reason\":null", "\"finish_reason\":\"stop\"")
            .Replace("\"index\":0}]", "\"index\":0,\"finishReason\":\"STOP\"}]"),
    };

    public static TheoryData<string, string> Streams =>
    [
        .. from wire in Wire.OverSse
           from bend in Bends
           where bend.Value(wire.Stream("A", "B")) != wire.Stream("A", "B")
           select (wire.Dialect, bend.Key),
    ];

    [Theory, MemberData(nameof(Streams))]
    public void Text_keeps_its_order_and_each_marker_gives_one_record(string dialect, string bend)
    {
        var (wire, random) = (Wire.For(dialect), new Random(1));
        for (var round = 0; round < 40; round++)
        {
            var stream = Encoding.UTF8.GetBytes(Bends[bend](wire.Stream(Replay.Cut(Answer.ToCharArray(), random, 5).Select(piece => new string(piece)))));
            Replay Run(CitationMode mode) =>
                Replay.Of(dialect, wire.Path, new() { Mode = mode }, Replay.Cut(stream, random, 300), Encoding.UTF8.GetBytes(wire.Request(Sources)));

            var (linked, observed) = (Run(CitationMode.Links), Run(CitationMode.Observe));

            Assert.Equal(Linked, string.Concat(Lines(linked.Body).Select(TextOf)));
            Assert.All(Lines(linked.Body).Select(line => line["response"]?["output"]?.AsArray().FirstOrDefault()).OfType<JsonNode>(),
                item => Assert.Equal(Linked, (string?)item["content"]![0]!["text"]));
            Assert.Equal(stream, observed.Output);
            Assert.All([linked, observed], replay => Assert.Equal(["a", "b"], replay.Records.Select(record => record.ReferenceId)));
            Assert.Empty(linked.Unread);
        }
    }

    [Fact]
    public void Event_does_not_wait_for_a_blank_line_that_may_never_come()
    {
        var output = new ArrayBufferWriter<byte>();
        using var exchange = new Exchange(new() { Mode = CitationMode.Strip }, new(), default, _ => { });
        foreach (var word in new[] { "One", "Two", "Three" })
        {
            exchange.Push(Encoding.UTF8.GetBytes(ChatWire.Say(word)[..^1]), output);

            Assert.Contains(word, Encoding.UTF8.GetString(output.WrittenSpan));
        }
    }

    [Fact]
    public void Finish_reason_of_a_stream_with_one_chunk_still_follows_all_its_text()
    {
        var stream = ChatWire.Chunk($$"""{"content":{{Wire.Quote(Answer)}}}""", finish: "\"length\"") + ChatWire.Done;

        var client = Replay.Of(Wire.Chat, CitationMode.Links, stream, Wire.Chat.Request(Sources)).Client;

        Assert.Equal(Linked, client.Text);
        Assert.Equal([null, "length"], client.Events.Select(chunk => (string?)chunk["choices"]![0]!["finish_reason"]));
    }

    [Theory]
    [InlineData("FINISH_REASON_UNSPECIFIED", false)]
    [InlineData("STOP", true)]
    public void Stream_is_complete_only_if_it_gave_a_real_finish_reason(string reason, bool isComplete)
    {
        var stream = GeminiWire.Event(GeminiWire.Chunk(GeminiWire.Piece("Moss"), $",\"finishReason\":\"{reason}\""));

        Assert.Equal(isComplete, Replay.Of(Wire.Gemini, CitationMode.Observe, stream).IsComplete);
    }

    [Fact]
    public void Text_held_in_a_block_that_never_stops_goes_before_the_next()
    {
        var stream = AnthropicWire.Start + AnthropicWire.Open(0) + AnthropicWire.Say(0, "One [") + AnthropicWire.Block(0, "two") + AnthropicWire.End;

        Assert.Equal("One [two", string.Concat(Lines(Replay.Of(Wire.Anthropic, CitationMode.Strip, stream).Body).Select(TextOf)));
    }

    [Fact]
    public void Block_that_is_started_again_inside_a_marker_goes_on()
    {
        var deltas = "Moss.⟦cite¦a⟧ Done.".Select(character => AnthropicWire.Open(0) + AnthropicWire.Say(0, $"{character}"));
        var stream = AnthropicWire.Start + string.Concat(deltas) + AnthropicWire.Stop(0) + AnthropicWire.End;

        var replay = Replay.Of(Wire.Anthropic, CitationMode.Links, stream, Wire.Anthropic.Request(Sources));

        Assert.Equal("Moss.[[1]](https://a.test) Done.", string.Concat(Lines(replay.Body).Select(TextOf)));
    }

    [Fact]
    public void Two_messages_under_the_same_indexes_are_two_texts()
    {
        var message = Wire.Responses.Stream("Moss.⟦ci", "te¦a⟧").Split("event: ")[2..^1];
        var stream = "event: " + string.Join("event: ", [.. message, .. message]);

        var replay = Replay.Of(Wire.Responses, CitationMode.Strip, stream, Wire.Responses.Request(Sources));

        Assert.Equal([5, 18], replay.Records.Select(record => record.MarkerStart));
        Assert.DoesNotContain('\ue200', replay.Body);
    }

    [Fact]
    public void Chunk_without_choices_is_not_an_unknown_event()
    {
        var stream = ChatWire.Say("Hi.") + ChatWire.Finish + "data: {\"object\":\"chat.completion.chunk\",\"usage\":{\"prompt_tokens\":3}}\n\n" + ChatWire.Done;

        Assert.Empty(Replay.Of(Wire.Chat, CitationMode.Observe, stream).Unread);
    }

    private static string Count(string stream, string pattern, Func<Match, int, string> replace)
    {
        var count = 0;
        return Regex.Replace(stream, pattern, match => replace(match, count++));
    }

    /// <summary>Reads as the simplest clients do: line by line, in order, with no regard for indexes.</summary>
    private static IEnumerable<JsonNode> Lines(string body) =>
        body.Split('\n').Where(line => line.StartsWith("data: {", StringComparison.Ordinal)).Select(line => JsonNode.Parse(line[6..])!);

    private static string? TextOf(JsonNode data) => (string?)(
        data["choices"]?[0]!["delta"]!["content"]
        ?? data["candidates"]?[0]!["content"]!["parts"]![0]!["text"]
        ?? (string?)(data["type"] ?? data["event_type"]) switch
        {
            "response.output_text.delta" => data["delta"],
            "content_block_delta" or "step.delta" => data["delta"]!["text"],
            "content-delta" => data["delta"]!["message"]!["content"]!["text"],
            _ => null,
        });
}
