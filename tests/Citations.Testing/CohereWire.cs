namespace Citations.Testing;

public sealed class CohereWire : Wire
{
    public const string WithDocuments = ""","documents":[{"id":"tides","data":{"title":"Tides","url":"https://example.org/tides"}},{"data":{"title":"Moon"}}]""";

    public static string Start { get; } =
        Named("message-start", """ "id":"c1","delta":{"message":{"role":"assistant","content":[],"citations":[]}}""".Trim())
        + Named("content-start", """ "index":0,"delta":{"message":{"content":{"type":"text","text":""}}}""".Trim());

    public static string End { get; } = Named("content-end", "\"index\":0") + Named("message-end", "\"delta\":{\"finish_reason\":\"COMPLETE\"}") + "data: [DONE]\n\n";

    public override string Dialect => "cohere";

    public override string Path => "/v2/chat";

    public static string Say(string text) => Named("content-delta", "\"index\":0,\"delta\":{\"message\":{\"content\":{\"text\":" + Quote(text) + "}}}");

    public static string Cite(int index, string citation) =>
        Named("citation-start", $"\"index\":{index},\"delta\":{{\"message\":{{\"citations\":{citation}}}}}") + Named("citation-end", $"\"index\":{index}");

    public static string Citation(int start, int end, string text, params string[] ids) =>
        $$"""{"start":{{start}},"end":{{end}},"text":{{Quote(text)}},"sources":[{{string.Join(',', ids.Select(id => $$"""{"type":"document","id":"{{id}}"}"""))}}],"type":"TEXT_CONTENT"}""";

    public static string Body(string text, params string[] citations) =>
        $$"""{"id":"c1","message":{"role":"assistant","content":[{"type":"text","text":{{Quote(text)}}}],"citations":[{{string.Join(',', citations)}}]},"finish_reason":"COMPLETE"}""";

    public override IEnumerable<string> Events(IEnumerable<string> deltas) => [Start, .. deltas.Select(Say), End];

    public override string Plain(string text) => Body(text);

    public override string Request(string system = "Be brief.", string more = "") => Chat.Request(system, more);
}
