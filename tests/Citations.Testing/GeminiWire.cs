namespace Citations.Testing;

public sealed class GeminiWire : Wire
{
    public override string Dialect => "gemini";

    public override string Path => "/v1beta/models/gemini-test:streamGenerateContent";

    /// <summary>A plain response, or a chunk. <paramref name="more"/> is further properties of the candidate, each with its leading comma.</summary>
    public static string Chunk(string parts, string more = "") =>
        $$"""{"candidates":[{"content":{"role":"model","parts":[{{parts}}]},"index":0{{more}}}],"modelVersion":"gemini-test","responseId":"r1"}""";

    public static string Piece(string text) => $$"""{"text":{{Quote(text)}}}""";

    public static string Last(string text, string more = "") => Chunk(Piece(text), $",\"finishReason\":\"STOP\"{more}");

    public static string Event(string chunk) => $"data: {chunk}\r\n\r\n";

    public static string Say(string text) => Event(Chunk(Piece(text)));

    public static string Grounding(string[] urls, params string[] supports) =>
        $$""","groundingMetadata":{"groundingChunks":[{{string.Join(',', urls.Select(url => $$$"""{"web":{"uri":"{{{url}}}","title":"A page"}}"""))}}],"groundingSupports":[{{string.Join(',', supports)}}]}""";

    /// <summary>As Gemini does, it leaves out a start of 0.</summary>
    public static string Support(int start, int end, string text, params int[] chunks) =>
        $$"""{"segment":{{{(start > 0 ? $"\"startIndex\":{start}," : "")}}"endIndex":{{end}},"text":{{Quote(text)}}},"groundingChunkIndices":[{{string.Join(',', chunks)}}]}""";

    public override IEnumerable<string> Events(IEnumerable<string> deltas) => [.. deltas.Select(Say), Event(Last(""))];

    public override string Plain(string text) => Last(text);

    public override string Request(string system = "Be brief.", string more = "") =>
        $$"""{"systemInstruction":{"parts":[{{Piece(system)}}]},"contents":[{"role":"user","parts":[{"text":"Why?"}]}]{{more}}}""";
}
