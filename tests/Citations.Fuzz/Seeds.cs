using Citations.Core.Settings;
using Citations.Testing;

namespace Citations.Fuzz;

/// <summary>Where the fuzzer starts: every dialect, syntax and kind of citation, in every mode.</summary>
internal static class Seeds
{
    private const string Url = "https://a.example/x";
    private const string Text = "Tea 😀.⟦ci|te¦d¦L1⟧ `a[1]` b[|1] [[2]](https://b.e|xample) ([a.example](https://a.example/x))\n```\n【1†|L2】\n```\n⟦entity¦[\"a\",\"B\"]⟧ \\ue200cite\\ue202d\\ue201";

    private const string AppText = "Hot [|1][2, 3], x[1] [9] 【2】 (see| 1) [a.pdf] <cite id=\"1\">so|</cite> <q 1>Tea</q> [[1](https://a.example/x)] §|2 \\ue202t0";

    private static readonly string[] AppPrompts =
    [
        "Cite as <cite id=\"1\">quote</cite>.\n<docs><doc id=\"1\" url=\"https://a.example/x\">Tea is hot.</doc><doc><id>2</id><text>So.</text></doc></docs>",
        "Cite [n](url). For example:\nSource 1: Old.\nAnswer: So [1].\n\nSource 1:\nTitle: T | URL: https://a.example/x\nTea.\n\nSource 2: So. Source 3: Yes.",
        "Cite §1.\nSources:\n[1] T (https://a.example/x)\nTea is hot.\n1. a\n2. b\n\n[2] So it is.\nURL: https://b.example\n\na.pdf: Tea.\nQuestion: Why?",
        "Cite [1].\n{\"results\":[{\"id\":1,\"text\":\"Tea is\\u0020hot.\"},{'anchor':'\\\\ue202t0','content':'[1] So.'}]}\nid|text\n3|Tea is hot.",
        "~ 1 (T) ~\nTea is hot.\n~ 2 (U) ~\nSo it is.",
    ];

    private static readonly string Declared = Wire.Declare("d", "Tea", Url);

    private static readonly string DocumentRequest = Documents.Request(Documents.Text("Tea is hot."), Documents.Content("One.", "Two."), Documents.SearchResult(Url, "Found."));

    private static readonly string Span = ResponsesWire.UrlCitation(Url, 0, 3);
    private static readonly string Quoted = ConverseWire.Citation("documentChar", 0, 3, "Tea");
    private static readonly string Retrieved = KnowledgeBaseWire.Citation(0, 3, "Hot", KnowledgeBaseWire.Reference("Tea is hot."));
    private static readonly string ConverseRequest = Documents.Request(ConverseWire.Document(ConverseWire.TextBlock("Tea is hot.")));

    public static IEnumerable<byte[]> All => Enum.GetValues<CitationMode>().SelectMany(mode => Cases.Select(seed => FuzzCase.Write(seed.Wire, mode, seed.Form, seed.Request, seed.Response)));

    private static IEnumerable<(Wire Wire, char Form, string Request, string Response)> Cases =>
    [
        .. Wire.All.Select(wire => (wire, FuzzCase.Deltas, wire.Request(Declared, ResponsesWire.WebSearch), Text)),
        .. Wire.All.Select(wire => (wire, FuzzCase.Raw, wire.Request(Declared), wire.Stream("A⟦ci", "te¦d⟧ b"))),
        .. AppPrompts.Select(prompt => ((Wire)Wire.Chat, FuzzCase.Prompt, prompt, AppText)),
        .. AppPrompts.Zip(Wire.All, (prompt, wire) => (wire, FuzzCase.EditedPrompt, prompt, AppText)),
        .. Wire.Preparable.Select(wire => (wire, FuzzCase.Prepared, DocumentRequest, wire.Plain("A⟦cite¦block1⟧"))),
        (Wire.Anthropic, FuzzCase.Raw, DocumentRequest, AnthropicWire.Start + AnthropicWire.Block(0, "Hot.", AnthropicWire.CharCitation("Tea", 0, 3), AnthropicWire.WebCitation(Url)) + AnthropicWire.End),
        (Wire.Responses, FuzzCase.Raw, "", ResponsesWire.Annotated("Hot.[[1]](https://a.example/x)", ResponsesWire.UrlCitation(Url, 4, 30))),
        (Wire.Chat, FuzzCase.Raw, "", ChatWire.Say("Hot[1].", ChatWire.SourceList(Url)) + ChatWire.Annotate(ChatWire.UrlCitation(Url, 0, 3)) + ChatWire.End),
        (Wire.Chat, FuzzCase.Raw, "", ChatWire.Body("Hot[1]. So", ChatWire.SourceList(Url), ChatWire.UrlCitation(Url, 0, 9))),
        (Wire.Gemini, FuzzCase.Raw, "", $"[{GeminiWire.Chunk(GeminiWire.Piece("Hé⟦cite¦d⟧"))},{GeminiWire.Last("t.", GeminiWire.Grounding([Url], GeminiWire.Support(0, 3, "Hé", 0)))}]"),
        (Wire.Gemini, FuzzCase.Raw, "", GeminiWire.Last("Hét⟦cite¦d⟧.", GeminiWire.Grounding([Url], GeminiWire.Support(1, 3, "é", 0)))),
        (Wire.Cohere, FuzzCase.Raw, Wire.Cohere.Request(more: CohereWire.WithDocuments), CohereWire.Start + CohereWire.Say("Hot.") + CohereWire.Cite(0, CohereWire.Citation(0, 3, "Hot", "tides")) + CohereWire.End),
        (Wire.Cohere, FuzzCase.Raw, "", CohereWire.Body("Hot⟦cite¦d⟧.", CohereWire.Citation(0, 5, "Hot", "tides"))),
        (Wire.Interactions, FuzzCase.Raw, "", InteractionsWire.Start + InteractionsWire.Open(0) + InteractionsWire.Say(0, "Hé⟦cite¦d⟧t.") + InteractionsWire.Annotate(0, Span) + InteractionsWire.Stop(0) + InteractionsWire.End(InteractionsWire.Output("Hé⟦cite¦d⟧t.", Span))),
        (Wire.Interactions, FuzzCase.Raw, "", InteractionsWire.Body(InteractionsWire.Output("So."), InteractionsWire.Output("Hé⟦cite¦d⟧t.", Span))),
        (Wire.Anthropic, FuzzCase.Framed, DocumentRequest, AwsFrames.Chunks(AnthropicWire.Start + AnthropicWire.Block(0, "Hot.⟦cite¦d⟧ [", AnthropicWire.CharCitation("Tea", 0, 3)) + AnthropicWire.End)),
        (Wire.Converse, FuzzCase.Framed, ConverseRequest, ConverseWire.Cite(0, Quoted) + ConverseWire.Say(0, "Hot⟦cite¦d⟧ [") + ConverseWire.Stop(0) + ConverseWire.Cite(1, ConverseWire.WebCitation(Url)) + ConverseWire.End),
        (Wire.Converse, FuzzCase.Framed, "", ConverseWire.Say(0, "A [") + "=\u000b:event-type\u0007\0\u0008metadata\u0001a\u0004abcd {}\n!throttlingException {}"),
        (Wire.Converse, FuzzCase.Raw, ConverseRequest, ConverseWire.Message(ConverseWire.Cited("Hot⟦cite¦d⟧", Quoted), ConverseWire.Cited(null, ConverseWire.WebCitation(Url)))),
        (Wire.KnowledgeBase, FuzzCase.Framed, "", KnowledgeBaseWire.Say("Hot⟦cite¦d⟧ [") + KnowledgeBaseWire.Cite(Retrieved)),
        (Wire.KnowledgeBase, FuzzCase.Raw, "", KnowledgeBaseWire.Body("Hot⟦cite¦d⟧.", Retrieved)),
    ];
}
