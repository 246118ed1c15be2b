using Citations.Core.Dialects.Shared;
using Citations.Core.Hosting;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.BedrockKnowledgeBase;

/// <summary>Bedrock Knowledge Bases: RetrieveAndGenerate and its stream.</summary>
internal sealed class KnowledgeBaseDialect : Dialect
{
    public override string Name => "bedrock-kb";

    public override string Provider => Bedrock;

    public override bool AllowsComments => false;

    public override bool OwnsPath(ReadOnlySpan<char> path) => path.EndsWith("/retrieveAndGenerate") || path.EndsWith("/retrieveAndGenerateStream");

    // An event is named "output", and a plain response has a field of that name.
    public override bool OwnsResponse(JsonSlice data) =>
        data["output"]["text"].IsString && (data["sessionId"].Or(data["citations"]).HasValue || data.Names.Count() == 1);

    public override RequestOutline Outline(JsonSlice request) => KnowledgeBaseRequest.Outline(request);

    public override string WriteError(ProviderError error) => error.ToAwsJson();

    public override DialectReader CreateReader(ReaderContext context) => new KnowledgeBaseReader(context);
}
