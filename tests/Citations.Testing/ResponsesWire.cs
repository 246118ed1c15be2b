namespace Citations.Testing;

public sealed class ResponsesWire : Wire
{
    public const string WebSearch = ""","tools":[{"type":"web_search"}]""";

    private const string Place = "\"item_id\":\"msg_1\",\"output_index\":0,\"content_index\":0";

    public static string Start { get; } =
        Named("response.created", $"\"sequence_number\":0,\"response\":{Response("in_progress", "")}")
        + Named("response.output_item.added", $"\"sequence_number\":1,\"output_index\":0,\"item\":{Item("")}")
        + Named("response.content_part.added", $"\"sequence_number\":2,{Place},\"part\":{Part("", [])}");

    public override string Dialect => "openai-responses";

    public override string Path => "/v1/responses";

    public static string Say(string text, int sequence = 3) =>
        Named("response.output_text.delta", $"\"sequence_number\":{sequence},{Place},\"delta\":{Quote(text)},\"logprobs\":[]");

    public static string Annotate(int index, string annotation) =>
        Named("response.output_text.annotation.added", $"\"sequence_number\":800,{Place},\"annotation_index\":{index},\"annotation\":{annotation}");

    /// <summary>The four snapshots.</summary>
    public static string End(string text, params string[] annotations) =>
        Named("response.output_text.done", $"\"sequence_number\":900,{Place},\"text\":{Quote(text)},\"logprobs\":[]")
        + Named("response.content_part.done", $"\"sequence_number\":901,{Place},\"part\":{Part(text, annotations)}")
        + Named("response.output_item.done", $"\"sequence_number\":902,\"output_index\":0,\"item\":{Item(Part(text, annotations))}")
        + Named("response.completed", $"\"sequence_number\":903,\"response\":{Body(text, annotations)}");

    public static string Annotated(string text, params string[] annotations) =>
        Start + Say(text) + string.Concat(annotations.Select((annotation, index) => Annotate(index, annotation))) + End(text, annotations);

    public static string Body(string text, params string[] annotations) => Response("completed", Item(Part(text, annotations)));

    public static string UrlCitation(string url, int start, int end, string title = "A page") =>
        $$"""{"type":"url_citation","url":{{Quote(url)}},"title":{{Quote(title)}},"start_index":{{start}},"end_index":{{end}}}""";

    public override IEnumerable<string> Events(IEnumerable<string> deltas) => [Start, .. deltas.Select((text, index) => Say(text, 3 + index)), End(string.Concat(deltas))];

    public override string Plain(string text) => Body(text);

    public override string Request(string system = "Be brief.", string more = "") => $$"""{"model":"gpt-test","instructions":{{Quote(system)}},"input":"Why?"{{more}}}""";

    private static string Part(string text, string[] annotations) => $$"""{"type":"output_text","text":{{Quote(text)}},"annotations":[{{string.Join(',', annotations)}}],"logprobs":[]}""";

    private static string Item(string parts) => $$"""{"id":"msg_1","type":"message","role":"assistant","status":"completed","content":[{{parts}}]}""";

    private static string Response(string status, string items) =>
        $$$"""{"id":"resp_1","object":"response","created_at":1,"status":"{{{status}}}","model":"gpt-test","output":[{{{items}}}],"usage":{"input_tokens":11,"output_tokens":7,"total_tokens":18}}""";
}
