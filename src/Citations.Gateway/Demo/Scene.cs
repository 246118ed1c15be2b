using System.Text.Json.Nodes;

namespace Citations.Gateway.Demo;

/// <summary>One made-up exchange: a request, and the stream that the stand-in provider answers it with.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Path">The provider's path.</param>
/// <param name="Request">The request's body.</param>
/// <param name="Events">Each event's JSON.</param>
/// <param name="TextOf">Picks the answer text out of an event, as a client would.</param>
internal sealed record Scene(string Title, string Path, string Request, IReadOnlyList<string> Events, Func<JsonNode, JsonNode?> TextOf)
{
    private const string ShopPrompt = """
        Answer from the sources, and cite them like this: [1].

        [1] Returns policy (https://shop.example/returns)
        Items can be returned free of charge within 30 days.

        [2] Shipping (https://shop.example/shipping)
        Shipping costs 4 euros for each order.
        """;

    public static IReadOnlyList<Scene> All { get; } = [OwnCitations(), WrongClaims(), Markers(), NativeCitations(), NumberedLinks()];

    /// <summary>The prompt, where the scene makes no sense without it.</summary>
    public string? ShownPrompt { get; private init; }

    /// <summary>Where it has one, any request that asks it gets this answer.</summary>
    public string? Question { get; private init; }

    /// <summary>The request's <c>Citations-Labels</c>.</summary>
    public string? Labels { get; init; }

    /// <summary>Whether its events come at a model's pace.</summary>
    public bool IsPaced { get; init; } = true;

    /// <summary>The tokens are written as inside a JSON string.</summary>
    public static Scene Chat(string title, string request, string[] tokens, string model = "stand-in-large")
    {
        string Chunk(string delta, string finish = "null") =>
            $$"""{"id":"chatcmpl-demo","object":"chat.completion.chunk","created":1,"model":"{{model}}","choices":[{"index":0,"delta":{{delta}},"finish_reason":{{finish}}}]}""";
        var words = tokens.Select(token => Chunk($$"""{"content":"{{token}}"}"""));
        string[] events = [Chunk("""{"role":"assistant","content":""}"""), .. words, Chunk("{}", "\"stop\""), "[DONE]"];
        return new(title, "/v1/chat/completions", request, events, data => data["choices"]?[0]?["delta"]?["content"]);
    }

    private static Scene Shop(string title, string question, params string[] tokens)
    {
        var request = $$"""
            {"model":"stand-in-large","stream":true,"messages":[
              {"role":"system","content":{{JsonValue.Create(ShopPrompt).ToJsonString()}}},
              {"role":"user","content":"{{question}}"}]}
            """;
        return Chat(title, request, tokens) with { Question = question };
    }

    private static Scene OwnCitations() => Shop(
        "A RAG app's own [1], with no configuration. The text keeps its markers. There is no source 3.",
        "What do returns and gift wrap cost?",
        "Returns are free", " for 30 days [", "1]. Gift wrap", " is free too [3", "].") with
    {
        ShownPrompt = ShopPrompt,
    };

    private static Scene WrongClaims() => Shop(
        "The same app. Both sources exist, but the first claim has the wrong number, and the second the wrong source.",
        "How long do I have, and what does shipping cost?",
        "Items can be returned", " within 45 days [1].", " Shipping costs", " €4 for each order [", "1].");

    private static Scene Markers()
    {
        string[] tokens = ["Returns are free", " for 30 days.", @"\ue200ci", @"te\ue202turn0", @"file0\ue202L1", @"\ue201", " Shipping is free", @" for life.\ue200cite\ue202", @"turn0file7\ue201"];
        return Chat(
            "OpenAI Chat: private-use markers, split across tokens. The second one is invented.",
            """
            {"model":"stand-in-large","stream":true,"messages":[
              {"role":"system","content":"Citation Marker: \ue200cite\ue202turn0file0\ue201\nTitle: Returns policy\nURL: https://shop.example/returns\n\n[L1] Items can be returned free of charge within 30 days."},
              {"role":"user","content":"What do returns and shipping cost?"}]}
            """,
            tokens);
    }

    private static Scene NativeCitations()
    {
        static string[] Block(int index, string text, string quote, int start, int end) =>
        [
            $$$"""{"type":"content_block_start","index":{{{index}}},"content_block":{"type":"text","text":"","citations":[]}}""",
            $$$$"""{"type":"content_block_delta","index":{{{{index}}}},"delta":{"type":"citations_delta","citation":{"type":"char_location","cited_text":"{{{{quote}}}}","document_index":0,"document_title":"Kettle manual","start_char_index":{{{{start}}}},"end_char_index":{{{{end}}}}}}}""",
            $$$"""{"type":"content_block_delta","index":{{{index}}},"delta":{"type":"text_delta","text":"{{{text}}}"}}""",
            $$"""{"type":"content_block_stop","index":{{index}}}""",
        ];
        return new(
            "Anthropic: citations_delta events into a document. The second quote is not what the document says.",
            "/v1/messages",
            """
            {"model":"stand-in-claude","max_tokens":256,"stream":true,"messages":[{"role":"user","content":[
              {"type":"document","title":"Kettle manual","citations":{"enabled":true},
               "source":{"type":"text","media_type":"text/plain","data":"Descale the kettle once a month. The warranty lasts two years."}},
              {"type":"text","text":"How do I look after it?"}]}]}
            """,
            [
                """{"type":"message_start","message":{"id":"msg_demo","type":"message","role":"assistant","model":"stand-in-claude","content":[],"stop_reason":null,"stop_sequence":null,"usage":{"input_tokens":52,"output_tokens":1}}}""",
                .. Block(0, "Descale it monthly.", "Descale the kettle once a month. ", 0, 33),
                .. Block(1, " It is covered for five years.", "The warranty lasts five years.", 33, 62),
                """{"type":"message_delta","delta":{"stop_reason":"end_turn","stop_sequence":null},"usage":{"output_tokens":14}}""",
                """{"type":"message_stop"}""",
            ],
            data => data["delta"]?["text"]);
    }

    private static Scene NumberedLinks()
    {
        const string Url = "https://almanac.example/Tide_(ocean)";
        const string Text = $"Spring tides follow the new moon.[[1]]({Url})";
        const string Place = "\"item_id\":\"msg_demo\",\"output_index\":0,\"content_index\":0";
        var annotations = $$"""[{"type":"url_citation","url":"{{Url}}","title":"1","start_index":33,"end_index":{{Text.Length}}},{"type":"url_citation","url":"https://harbour.example/tables"}]""";
        var item = $$"""{"id":"msg_demo","type":"message","role":"assistant","status":"completed","content":[{"type":"output_text","text":"{{Text}}","annotations":{{annotations}}}]}""";
        return new(
            "xAI Responses: a numbered link, and a source that was only consulted.",
            "/v1/responses",
            """{"model":"stand-in-grok","stream":true,"tools":[{"type":"web_search"}],"input":"When are spring tides?"}""",
            [
                """{"type":"response.created","response":{"id":"resp_demo","object":"response","model":"stand-in-grok","status":"in_progress","output":[]}}""",
                """{"type":"response.output_item.added","output_index":0,"item":{"id":"msg_demo","type":"message","role":"assistant","status":"in_progress","content":[]}}""",
                $$$"""{"type":"response.content_part.added",{{{Place}}},"part":{"type":"output_text","text":"","annotations":[]}}""",
                .. Text.Chunk(12).Select(token => $$"""{"type":"response.output_text.delta",{{Place}},"delta":"{{new string(token)}}"}"""),
                $$"""{"type":"response.output_text.done",{{Place}},"text":"{{Text}}"}""",
                $$"""{"type":"response.output_item.done","output_index":0,"item":{{item}}}""",
                $$$"""{"type":"response.completed","response":{"id":"resp_demo","object":"response","model":"stand-in-grok","status":"completed","output":[{{{item}}}]}}""",
            ],
            data => data["delta"]);
    }
}
