using Citations.Core.Dialects.Shared;
using Citations.Core.Preparing;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>OpenAI Responses, also as Azure, xAI and Perplexity serve it.</summary>
internal sealed class ResponsesDialect : Dialect
{
    public override string Name => "openai-responses";

    public override bool AnnotatesMarkers => true;

    public override string ResumeParameter => "starting_after";

    public override bool OwnsPath(ReadOnlySpan<char> path) => path.EndsWith("/responses");

    public override bool Retrieves(string method, ReadOnlySpan<char> path) => StoredResponses.AreFetchedBy(method, path, this);

    public override bool OwnsResponse(JsonSlice data) => data["type"].StartsWith("response.") || (data["object"].Is("response") && data["output"].IsArray);

    public override RequestOutline Outline(JsonSlice request) => ResponsesRequest.Outline(request);

    public override TurnLink LinkOf(JsonSlice request) => ResponsesRequest.LinkOf(request);

    public override void Prepare(JsonSlice request, RequestPreparation preparation) => ResponsesRequest.Prepare(request, preparation);

    public override void Restore(ReturningRequest request)
    {
        var turns = request.Options.Annotates && request.Mentions("_citation\""u8) ? request.ModelTurns("input") : [];
        foreach (var part in turns.SelectMany(message => message["content"].Items))
        {
            request.Edit.RemoveItems(part, "annotations", OpenAIAnnotation.MayBeOurs, isRequired: true);
        }
    }

    public override DialectReader CreateReader(ReaderContext context) => new ResponsesReader(context);
}
