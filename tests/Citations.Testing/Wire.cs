using System.Text;

namespace Citations.Testing;

/// <summary>Writes made-up requests and responses in one dialect. In their text, ⟦ ¦ ⟧ stand for the private-use delimiters.</summary>
public abstract class Wire
{
    public static AnthropicWire Anthropic { get; } = new();

    public static ResponsesWire Responses { get; } = new();

    public static ChatWire Chat { get; } = new();

    public static GeminiWire Gemini { get; } = new();

    public static CohereWire Cohere { get; } = new();

    public static InteractionsWire Interactions { get; } = new();

    public static ConverseWire Converse { get; } = new();

    public static KnowledgeBaseWire KnowledgeBase { get; } = new();

    public static OllamaWire Ollama { get; } = new();

    public static IReadOnlyList<Wire> All { get; } = [Anthropic, Responses, Chat, Gemini, Cohere, Interactions, Converse, KnowledgeBase, Ollama];

    /// <summary>A knowledge base always has more sources than its request shows.</summary>
    public static IReadOnlyList<Wire> WithAllSources { get; } = [.. All.Except([KnowledgeBase])];

    public static IReadOnlyList<Wire> OverSse { get; } = [.. All.Where(wire => wire.StreamType == "text/event-stream")];

    /// <summary>The dialects whose requests can be prepared.</summary>
    public static IReadOnlyList<Wire> Preparable { get; } = [Anthropic, Responses, Chat];

    public abstract string Dialect { get; }

    public abstract string Path { get; }

    public virtual string StreamType => "text/event-stream";

    public static Wire For(string dialect) => All.Single(wire => wire.Dialect == dialect);

    public static string Marked(string text) => text.Replace('⟦', '\ue200').Replace('¦', '\ue202').Replace('⟧', '\ue201');

    /// <summary>A JSON string. Half a surrogate pair is escaped, as providers do it.</summary>
    public static string Quote(string text)
    {
        text = Marked(text);
        var json = new StringBuilder("\"");
        foreach (var (index, character) in text.Index())
        {
            var isLoneHalf = char.IsSurrogate(character) && !char.IsSurrogatePair(text, index) && !(index > 0 && char.IsSurrogatePair(text, index - 1));
            json.Append(character is '"' or '\\' ? $"\\{character}" : character < ' ' || isLoneHalf ? $"\\u{(int)character:x4}" : character.ToString());
        }

        return json.Append('"').ToString();
    }

    /// <summary>The same JSON with everything outside ASCII written as escapes.</summary>
    public static string EscapeNonAscii(string body) => string.Concat(body.Select(character => character < 128 ? character.ToString() : $"\\u{(int)character:x4}"));

    public static string Declare(string id, string? title = null, string? url = null, string body = "[L1] One.\n[L2] Two.\n[L3] Three.") =>
        $"Citation Marker: ⟦cite¦{id}⟧\n{(title is null ? "" : $"Title: {title}\n")}{(url is null ? "" : $"URL: {url}\n")}\n{body}\n";

    /// <summary>The events of a stream with one text part.</summary>
    public abstract IEnumerable<string> Events(IEnumerable<string> deltas);

    public string Stream(params IEnumerable<string> deltas) => string.Concat(Events(deltas));

    /// <summary>A response, or some of its events, as they are sent.</summary>
    public byte[] Bytes(string response) =>
        StreamType == AwsFrames.MediaType && !response.StartsWith('{') ? AwsFrames.Of(response) : Encoding.UTF8.GetBytes(response);

    public abstract string Plain(string text);

    /// <summary>A request with this system text. <paramref name="more"/> is further properties, each with its leading comma.</summary>
    public abstract string Request(string system = "Be brief.", string more = "");

    protected static string Named(string type, string fields) => $"event: {type}\ndata: {{\"type\":\"{type}\"{(fields.Length > 0 ? "," : "")}{fields}}}\n\n";
}
