using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json.Nodes;

namespace Citations.Testing;

/// <summary>
/// What a strict client makes of a response. It shares no code with the gateway, and throws wherever
/// an SDK would throw or lose text: a gap in an index, a delta out of place, a snapshot that differs from its deltas.
/// </summary>
public sealed partial class ClientView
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
            '\0' => AwsFrames.Read(body),
            '{' when dialect == "ollama" => Encoding.UTF8.GetString(body).TrimEnd('\n').Split('\n').Select(line => JsonNode.Parse(line)!),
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
            "gemini-interactions" => view.ReadInteractions,
            "bedrock-converse" => view.ReadConverse,
            "bedrock-kb" => view.ReadKnowledgeBase,
            "ollama" => view.ReadOllama,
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
        Require(item.EventType == SseParser.EventTypeDefault || item.EventType == (string?)(data["type"] ?? data["event_type"]), "an event's name differs from its type");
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
}
