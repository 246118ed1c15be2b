namespace Citations.Testing;

public sealed class OllamaWire : Wire
{
    public static string End { get; } = Line(Message(""), isDone: true);

    public override string Dialect => "ollama";

    public override string Path => "/api/chat";

    public override string StreamType => "application/x-ndjson";

    public static string Line(string fields, bool isDone = false) =>
        $$"""{"model":"llama-test","created_at":"2026-01-01T00:00:00Z",{{fields}},"done":{{(isDone ? "true,\"prompt_eval_count\":11,\"eval_count\":7" : "false")}}}""" + "\n";

    public static string Message(string text, string more = "") => $$"""
        "message":{"role":"assistant","content":{{Quote(text)}}{{more}}}
        """;

    public static string Say(string text) => Line(Message(text));

    public override IEnumerable<string> Events(IEnumerable<string> deltas) => [.. deltas.Select(Say), End];

    public override string Plain(string text) => Line(Message(text), isDone: true).TrimEnd();

    public override string Request(string system = "Be brief.", string more = "") => Chat.Request(system, more);
}
