namespace Citations.Testing;

/// <summary>A stream is written as lines, which <see cref="AwsFrames.Of"/> turns into frames.</summary>
public sealed class KnowledgeBaseWire : Wire
{
    public override string Dialect => "bedrock-kb";

    public override string Path => "/retrieveAndGenerateStream";

    public override string StreamType => AwsFrames.MediaType;

    public static string Say(string text) => $$"""output {"text":{{Quote(text)}}}""" + "\n";

    public static string Cite(string citation) => $$"""citation {"citation":{{citation}},{{citation[1..]}}""" + "\n";

    public static string Citation(int start, int end, string text, params string[] references) =>
        $$$"""{"generatedResponsePart":{"textResponsePart":{"span":{"start":{{{start}}},"end":{{{end}}}},"text":{{{Quote(text)}}}}},"retrievedReferences":[{{{string.Join(',', references)}}}]}""";

    public static string Reference(string passage, string location = """{"type":"S3","s3Location":{"uri":"s3://shelf/tides.pdf"}}""") =>
        $$"""{"content":{"text":{{Quote(passage)}}},"location":{{location}}}""";

    public static string Body(string text, params string[] citations) =>
        $$"""{"citations":[{{string.Join(',', citations)}}],"output":{"text":{{Quote(text)}}},"sessionId":"s1"}""";

    public override IEnumerable<string> Events(IEnumerable<string> deltas) => deltas.Select(Say);

    public override string Plain(string text) => Body(text);

    public override string Request(string system = "Be brief.", string more = "") =>
        """{"input":{"text":"Why?"},"retrieveAndGenerateConfiguration":{"type":"KNOWLEDGE_BASE","knowledgeBaseConfiguration":{"modelArn":"test-v1","""
        + "\"generationConfiguration\":{\"promptTemplate\":{\"textPromptTemplate\":" + Quote(system) + "}}}}" + more + "}";
}
