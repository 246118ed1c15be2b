using Citations.Core.Dialects.Shared;
using Citations.Core.Hosting;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.BedrockConverse;

/// <summary>Bedrock's Converse and ConverseStream. Amazon's own models answer InvokeModel in the same shape.</summary>
internal sealed class ConverseDialect : Dialect
{
    public override string Name => "bedrock-converse";

    public override string Provider => Bedrock;

    public override bool AllowsComments => false;

    public override bool OwnsPath(ReadOnlySpan<char> path) => BedrockPath.Of(path) is { Converses: true };

    public override bool OwnsResponse(JsonSlice data) =>
        data["messageStart"].Or(data["contentBlockDelta"]).IsObject || data["output"]["message"]["content"].IsArray;

    public override RequestOutline Outline(JsonSlice request) => ConverseRequest.Outline(request);

    public override void Restore(ReturningRequest request) => ConverseRoundTrip.Restore(request);

    public override string WriteError(ProviderError error) => error.ToAwsJson();

    public override DialectReader CreateReader(ReaderContext context) => new ConverseReader(context);
}
