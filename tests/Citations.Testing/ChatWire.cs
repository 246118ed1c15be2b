namespace Citations.Testing;

public sealed class ChatWire : Wire
{
    public const string Done = "data: [DONE]\n\n";

    public static string Start { get; } = Chunk("""{"role":"assistant","content":""}""");

    public static string Finish { get; } = Chunk("{}", finish: "\"stop\"");

    public static string End => Finish + Done;

    public override string Dialect => "openai-chat";

    public override string Path => "/v1/chat/completions";

    public static string Chunk(string delta, string more = "", int choice = 0, string finish = "null") =>
        $$"""data: {"id":"chatcmpl-1","object":"chat.completion.chunk","created":1,"model":"gpt-test"{{more}},"choices":[{"index":{{choice}},"delta":{{delta}},"finish_reason":{{finish}}}]}""" + "\n\n";

    public static string Say(string text, string more = "", int choice = 0) => Chunk($$"""{"content":{{Quote(text)}}}""", more, choice);

    public static string Annotate(params string[] annotations) => Chunk($$"""{"annotations":[{{string.Join(',', annotations)}}]}""");

    public static string Body(string text, string more = "", params string[] annotations) =>
        $$"""{"id":"chatcmpl-1","object":"chat.completion","created":1,"model":"gpt-test"{{more}},"choices":[{"index":0,"message":{"role":"assistant","content":{{Quote(text)}},"annotations":[{{string.Join(',', annotations)}}]},"finish_reason":"stop"}]}""";

    public static string SourceList(params string[] urls) => $",\"citations\":[{string.Join(',', urls.Select(Quote))}]";

    public static string UrlCitation(string url, int start, int end, string title = "A page") =>
        $$$"""{"type":"url_citation","url_citation":{"url":{{{Quote(url)}}},"title":{{{Quote(title)}}},"start_index":{{{start}}},"end_index":{{{end}}}}}""";

    public override IEnumerable<string> Events(IEnumerable<string> deltas) => [Start, .. deltas.Select(text => Say(text)), Finish, Done];

    public override string Plain(string text) => Body(text);

    public override string Request(string system = "Be brief.", string more = "") =>
        $$"""{"model":"gpt-test","messages":[{"role":"system","content":{{Quote(system)}}},{"role":"user","content":"Why?"}]{{more}}}""";
}
