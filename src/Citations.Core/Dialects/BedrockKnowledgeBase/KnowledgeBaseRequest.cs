using Citations.Core.Requests;

namespace Citations.Core.Dialects.BedrockKnowledgeBase;

/// <summary>The request has only a question and a prompt's template. The sources stay with Bedrock until a citation shows them.</summary>
internal static class KnowledgeBaseRequest
{
    public static RequestOutline Outline(JsonSlice request)
    {
        var outline = new RequestOutline();
        outline.Hide(request["sessionId"].HasValue ? Concealment.StoredHistory : Concealment.HostedTool);
        outline.AddContent(Configuration(request)["generationConfiguration"]["promptTemplate"]["textPromptTemplate"]);
        outline.AddContent(request["input"]["text"]);
        return outline;
    }

    public static JsonSlice Model(JsonSlice request) => Configuration(request)["modelArn"];

    private static JsonSlice Configuration(JsonSlice request)
    {
        var either = request["retrieveAndGenerateConfiguration"];
        return either["knowledgeBaseConfiguration"].Or(either["externalSourcesConfiguration"]);
    }
}
