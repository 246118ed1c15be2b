using Citations.Core.Dialects.Shared;
using Citations.Core.Hosting;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.Cohere;

/// <summary>Cohere's v2 chat.</summary>
internal sealed class CohereDialect : Dialect
{
    public override string Name => "cohere";

    public override string Provider => "cohere";

    public override bool OwnsPath(ReadOnlySpan<char> path) => path.EndsWith("/v2/chat");

    public override bool OwnsResponse(JsonSlice data) =>
        data["type"].Is("message-start") || data["type"].StartsWith("content-") || (data["finish_reason"].IsString && data["message"]["role"].IsString);

    public override RequestOutline Outline(JsonSlice request) => CohereRequest.Outline(request);

    public override void Restore(ReturningRequest request)
    {
        foreach (var message in request.Options.Annotates && request.Mentions("TEXT_CONTENT"u8) ? request.ModelTurns("messages") : [])
        {
            request.Edit.RemoveItems(message, "citations", citation => CohereCitations.IsOurs(citation, request.Body.Root));
        }
    }

    public override string WriteError(ProviderError error) => new JsonFields().Add("message", error.Message).ToString();

    public override DialectReader CreateReader(ReaderContext context) => new CohereReader(context);
}
