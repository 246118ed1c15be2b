namespace Citations.Testing;

public sealed class InteractionsWire : Wire
{
    private const string Header = "\"id\":\"v1_1\",\"object\":\"interaction\",\"model\":\"gemini-test\"";

    public static string Start { get; } = Event("interaction.created", $$"""
        "interaction":{{{Header}},"status":"in_progress"}
        """);

    public override string Dialect => "gemini-interactions";

    public override string Path => "/v1beta/interactions";

    public static string Open(int index, string type = "model_output") => Event("step.start", $"\"index\":{index},\"step\":{{\"type\":\"{type}\"}}");

    public static string Delta(int index, string delta) => Event("step.delta", $"\"index\":{index},\"delta\":{delta}");

    public static string Say(int index, string text) => Delta(index, $$"""{"type":"text","text":{{Quote(text)}}}""");

    public static string Annotate(int index, params string[] annotations) =>
        Delta(index, $$"""{"type":"text_annotation_delta","annotations":[{{string.Join(',', annotations)}}]}""");

    public static string Stop(int index) => Event("step.stop", $"\"index\":{index}");

    public static string End(params string[] steps) => Event("interaction.completed", $"\"interaction\":{Body(steps)}") + "event: done\ndata: [DONE]\n\n";

    public static string Output(string text, params string[] annotations) =>
        $$"""{"type":"model_output","content":[{"type":"text","text":{{Quote(text)}}{{(annotations.Length == 0 ? "" : $",\"annotations\":[{string.Join(',', annotations)}]")}}}]}""";

    public static string Body(params string[] steps) =>
        $$$"""{{{{Header}}},"status":"completed"{{{(steps.Length == 0 ? "" : $",\"steps\":[{string.Join(',', steps)}]")}}},"usage":{"total_input_tokens":11,"total_output_tokens":7}}""";

    public override IEnumerable<string> Events(IEnumerable<string> deltas) => [Start, Open(0), .. deltas.Select(text => Say(0, text)), Stop(0), End()];

    public override string Plain(string text) => Body(Output(text));

    public override string Request(string system = "Be brief.", string more = "") =>
        $$"""{"model":"gemini-test","system_instruction":{{Quote(system)}},"input":"Why?"{{more}}}""";

    private static string Event(string type, string fields) => $"event: {type}\ndata: {{{fields},\"event_type\":\"{type}\"}}\n\n";
}
