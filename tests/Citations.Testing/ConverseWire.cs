namespace Citations.Testing;

/// <summary>A stream is written as lines, which <see cref="AwsFrames.Of"/> turns into frames.</summary>
public sealed class ConverseWire : Wire
{
    public const string Start = "messageStart {\"p\":\"abc\",\"role\":\"assistant\"}\n";

    public const string End = "messageStop {\"stopReason\":\"end_turn\"}\nmetadata {\"usage\":{\"inputTokens\":11,\"outputTokens\":7}}\n";

    public override string Dialect => "bedrock-converse";

    public override string Path => "/model/test-v1:0/converse-stream";

    public override string StreamType => AwsFrames.MediaType;

    public static string Delta(int index, string delta) => $$"""contentBlockDelta {"contentBlockIndex":{{index}},"delta":{{delta}},"p":"abcdef"}""" + "\n";

    public static string Say(int index, string text) => Delta(index, TextBlock(text));

    public static string Cite(int index, string citation) => Delta(index, $$"""{"citation":{{citation}}}""");

    public static string Stop(int index) => $$"""contentBlockStop {"contentBlockIndex":{{index}}}""" + "\n";

    public static string TextBlock(string text) => $$"""{"text":{{Quote(text)}}}""";

    public static string Cited(string? text, params string[] citations) =>
        $$$"""{"citationsContent":{{{{(text is null ? "" : $"\"content\":[{TextBlock(text)}],")}}}"citations":[{{{string.Join(',', citations)}}}]}}""";

    public static string Citation(string location, int start, int end, string quote, int index = 0) =>
        $$$$"""{"title":"Notes","sourceContent":[{{{{TextBlock(quote)}}}}],"location":{"{{{{location}}}}":{"{{{{(location.StartsWith('d') ? "documentIndex" : "searchResultIndex")}}}}":{{{{index}}}},"start":{{{{start}}}},"end":{{{{end}}}}}}}""";

    public static string WebCitation(string url) => $$$$"""{"location":{"web":{"url":"{{{{url}}}}","domain":"a.test"}}}""";

    public static string Document(string source, string format = "txt") =>
        $$$$"""{"document":{"name":"Notes","format":"{{{{format}}}}","source":{{{{source}}}},"citations":{"enabled":true}}}""";

    public static string Message(params string[] blocks) =>
        $$$"""{"output":{"message":{"role":"assistant","content":[{{{string.Join(',', blocks)}}}]}},"stopReason":"end_turn","usage":{"inputTokens":11,"outputTokens":7}}""";

    public override IEnumerable<string> Events(IEnumerable<string> deltas) => [Start, .. deltas.Select(text => Say(0, text)), Stop(0), End];

    public override string Plain(string text) => Message(TextBlock(text));

    public override string Request(string system = "Be brief.", string more = "") =>
        $$"""{"system":[{{TextBlock(system)}}],"messages":[{"role":"user","content":[{"text":"Why?"}]}]{{more}}}""";
}
