namespace Citations.Testing;

public sealed class AnthropicWire : Wire
{
    private const string Header = """ "id":"msg_1","type":"message","role":"assistant","model":"claude-test","stop_sequence":null,"usage":{"input_tokens":11,"output_tokens":1} """;

    public static string Start { get; } = Named("message_start", $$"""
        "message":{{{Header}},"content":[],"stop_reason":null}
        """);

    public static string End { get; } = Named("message_delta", """
        "delta":{"stop_reason":"end_turn","stop_sequence":null},"usage":{"output_tokens":7}
        """) + Named("message_stop", "");

    public override string Dialect => "anthropic";

    public override string Path => "/v1/messages";

    public static string Open(int index, string block = """{"type":"text","text":""}""") => Named("content_block_start", $"\"index\":{index},\"content_block\":{block}");

    public static string Delta(int index, string delta) => Named("content_block_delta", $"\"index\":{index},\"delta\":{delta}");

    public static string Say(int index, string text) => Delta(index, $$"""{"type":"text_delta","text":{{Quote(text)}}}""");

    public static string Cite(int index, string citation) => Delta(index, $$"""{"type":"citations_delta","citation":{{citation}}}""");

    public static string Stop(int index) => Named("content_block_stop", $"\"index\":{index}");

    public static string Block(int index, string text, params string[] citations) =>
        Open(index) + string.Concat(citations.Select(citation => Cite(index, citation))) + Say(index, text) + Stop(index);

    public static string TextBlock(string text, params string[] citations) =>
        $$"""{"type":"text","text":{{Quote(text)}}{{(citations.Length == 0 ? "" : $",\"citations\":[{string.Join(',', citations)}]")}}}""";

    public static string Message(params string[] blocks) => $$"""{{{Header}},"content":[{{string.Join(',', blocks)}}],"stop_reason":"end_turn"}""";

    public static string WebCitation(string url, string title = "A page") =>
        $$"""{"type":"web_search_result_location","url":{{Quote(url)}},"title":{{Quote(title)}},"cited_text":"Quoted.","encrypted_index":"a+/="}""";

    public static string CharCitation(string quote, int start, int end, int document = 0) =>
        $$"""{"type":"char_location","cited_text":{{Quote(quote)}},"document_index":{{document}},"document_title":"Notes","start_char_index":{{start}},"end_char_index":{{end}}}""";

    public static string SearchResults(params string[] urls) =>
        $$"""{"type":"web_search_tool_result","tool_use_id":"srvtoolu_1","content":[{{string.Join(',', urls.Select(url => $$"""{"type":"web_search_result","url":"{{url}}","title":"Result","encrypted_content":"e30="}"""))}}]}""";

    public override IEnumerable<string> Events(IEnumerable<string> deltas) => [Start, Open(0), .. deltas.Select(text => Say(0, text)), Stop(0), End];

    public override string Plain(string text) => Message(TextBlock(text));

    public override string Request(string system = "Be brief.", string more = "") =>
        $$"""{"model":"claude-test","max_tokens":64,"system":{{Quote(system)}},"messages":[{"role":"user","content":"Why?"}]{{more}}}""";
}
