using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace Citations.Testing;

/// <summary>
/// What a strict client makes of a response. It shares no code with the gateway, and throws wherever
/// an SDK would throw or lose text: a gap in an index, a delta out of place, a snapshot that differs from its deltas.
/// </summary>
public sealed class ClientView
{
    private readonly SortedDictionary<(int Choice, int Part), string> _texts = [];
    private readonly HashSet<int> _openBlocks = [];
    private int _blocks;

    public string Text => TextOf(0);

    public IReadOnlyList<string> Parts => [.. _texts.Values];

    /// <summary>The citations or annotations that the client ends up with.</summary>
    public List<JsonNode> Citations { get; } = [];

    public List<JsonNode> Events { get; } = [];

    public static ClientView Of(string dialect, byte[] body)
    {
        var view = new ClientView();
        var first = body.AsSpan().TrimStart(" \r\n"u8) is [var start, ..] ? (char)start : ' ';
        IEnumerable<JsonNode> events = first switch
        {
            '{' => [JsonNode.Parse(body)!],
            '[' => Items(JsonNode.Parse(body)),
            _ => SseParser.Create(new MemoryStream(body)).Enumerate().Where(item => item.Data != "[DONE]").Select(Parse),
        };
        Action<JsonNode> read = dialect switch
        {
            "anthropic" => view.ReadAnthropic,
            "openai-responses" => view.ReadResponses,
            "openai-chat" => view.ReadChat,
            "gemini" => view.ReadGemini,
            "cohere" => view.ReadCohere,
            _ => throw new ArgumentException($"No client for {dialect}.", nameof(dialect)),
        };
        view.Events.AddRange(events);
        view.Events.ForEach(read);
        return view;
    }

    public static string Slice(string text, int start, int end) => string.Concat(text.EnumerateRunes().Take(start..end));

    public string TextOf(int choice) => string.Concat(_texts.Where(pair => pair.Key.Choice == choice).Select(pair => pair.Value));

    private static JsonNode Parse(SseItem<string> item)
    {
        var data = JsonNode.Parse(item.Data)!;
        Require(item.EventType == SseParser.EventTypeDefault || item.EventType == (string?)data["type"], "an event's name differs from its type");
        return data;
    }

    private static IEnumerable<JsonNode> Items(JsonNode? array) => (array as JsonArray ?? []).OfType<JsonNode>();

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException($"A client would reject this: {otherwise}.");
        }
    }

    private void Append(int choice, int part, JsonNode? text) => _texts[(choice, part)] = _texts.GetValueOrDefault((choice, part)) + (string?)text;

    private void ReadAnthropic(JsonNode data)
    {
        var index = (int?)data["index"] ?? 0;
        switch ((string?)data["type"])
        {
            case "message":
                Items(data["content"]).ToList().ForEach(OpenBlock);
                break;
            case "content_block_start":
                Require(index == _blocks && _openBlocks.Add(index), "a gap in the block indexes");
                OpenBlock(data["content_block"]!);
                break;
            case "content_block_delta":
                Require(_openBlocks.Contains(index), "a delta outside its block");
                Citations.AddRange(data["delta"]!["citation"] is { } citation ? [citation] : []);
                if (data["delta"]!["text"] is { } text)
                {
                    Append(0, index, text);
                }

                break;
            case "content_block_stop":
                Require(_openBlocks.Remove(index), "a stop without a start");
                break;
            case "message_stop":
                Require(_openBlocks.Count == 0, "a block that never stops");
                break;
        }
    }

    private void OpenBlock(JsonNode block)
    {
        if ((string?)block["type"] == "text")
        {
            Append(0, _blocks, block["text"]);
            Citations.AddRange(Items(block["citations"]));
        }

        _blocks++;
    }

    private void ReadResponses(JsonNode data)
    {
        var part = ((int?)data["output_index"] ?? 0) * 100 + ((int?)data["content_index"] ?? 0);
        switch ((string?)data["type"])
        {
            case "response.output_text.delta":
                Require(!_openBlocks.Contains(-1 - part), "a delta after its text was done");
                Append(0, part, data["delta"]);
                break;
            case "response.output_text.annotation.added":
                Require((int)data["annotation_index"]! <= Events.TakeWhile(earlier => earlier != data).Count(earlier => earlier["annotation"] is not null), "a gap in the annotation indexes");
                break;
            case "response.output_text.done":
                ReadSnapshot(part, data);
                break;
            case "response.content_part.done" when (string?)data["part"]!["type"] == "output_text":
                ReadSnapshot(part, data["part"]!);
                break;
            case "response.output_item.done":
                ReadItem(part / 100, data["item"]!);
                break;
            case null or "response.completed" or "response.incomplete":
                Citations.Clear();
                Items((data["response"] ?? data)["output"]).Index().ToList().ForEach(pair => ReadItem(pair.Index, pair.Item));
                break;
        }
    }

    private void ReadItem(int index, JsonNode item)
    {
        foreach (var (position, part) in Items(item["content"]).Index().Where(pair => (string?)pair.Item["type"] == "output_text"))
        {
            ReadSnapshot(index * 100 + position, part);
            Citations.AddRange(Items(part["annotations"]));
        }
    }

    private void ReadSnapshot(int part, JsonNode snapshot)
    {
        _openBlocks.Add(-1 - part);
        _texts.TryAdd((0, part), (string)snapshot["text"]!);
        Require(_texts[(0, part)] == (string?)snapshot["text"], "a snapshot that differs from its deltas");
    }

    private void ReadGemini(JsonNode data)
    {
        foreach (var candidate in Items(data["candidates"]))
        {
            Require(candidate["content"]?["parts"] is not JsonArray { Count: 0 }, "a candidate with empty parts");
            Items(candidate["content"]?["parts"]).Where(part => (bool?)part["thought"] != true).ToList().ForEach(part => Append((int?)candidate["index"] ?? 0, 0, part["text"]));
            Citations.AddRange(Items(candidate["groundingMetadata"]?["groundingSupports"]));
            Citations.AddRange(Items(candidate["citationMetadata"]?["citationSources"] ?? candidate["citationMetadata"]?["citations"]));
        }
    }

    private void ReadCohere(JsonNode data)
    {
        var message = data["delta"]?["message"];
        switch ((string?)data["type"])
        {
            case null:
                Items(data["message"]?["content"]).ToList().ForEach(OpenBlock);
                Citations.AddRange(Items(data["message"]?["citations"]));
                break;
            case "content-start":
                _openBlocks.Add((int)data["index"]!);
                OpenBlock(message!["content"]!);
                break;
            case "content-delta" when message!["content"]!["text"] is { } text:
                Require(_openBlocks.Contains((int)data["index"]!), "a delta outside its block");
                Append(0, _blocks - 1, text);
                break;
            case "content-end":
                _openBlocks.Remove((int)data["index"]!);
                break;
            case "citation-start":
                Citations.Add(message!["citations"]!);
                break;
        }
    }

    private void ReadChat(JsonNode data)
    {
        Require(data["choices"] is JsonArray || data["error"] is not null, "a chunk without choices");
        var isPlain = Events.Count == 1 && data["choices"]?[0]?["message"] is not null;
        foreach (var choice in Items(data["choices"]))
        {
            var (index, message) = ((int)choice["index"]!, choice[isPlain ? "message" : "delta"]!);
            foreach (var text in message["content"] is JsonArray chunks ? Items(chunks).Select(chunk => chunk["text"]) : [message["content"]])
            {
                Append(index, 0, text);
            }

            Citations.AddRange(Items(message["annotations"]));
            Require(isPlain || (string?)choice["message"]?["content"] is null or "" || (string?)choice["message"]!["content"] == TextOf(index), "a message that differs from its deltas");
        }
    }
}
