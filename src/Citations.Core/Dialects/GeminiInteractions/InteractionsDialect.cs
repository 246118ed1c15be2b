using Citations.Core.Dialects.Shared;
using Citations.Core.Hosting;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.GeminiInteractions;

/// <summary>Gemini's Interactions API.</summary>
internal sealed class InteractionsDialect : Dialect
{
    public override string Name => "gemini-interactions";

    public override string Provider => "gcp.gemini";

    public override bool AnnotatesMarkers => true;

    public override bool OwnsPath(ReadOnlySpan<char> path) => path.EndsWith("/interactions");

    public override bool Retrieves(string method, ReadOnlySpan<char> path) =>
        StoredResponses.AreFetchedBy(method, path, this) && !path.EndsWith("/live");

    public override bool OwnsResponse(JsonSlice data) =>
        data["event_type"].StartsWith("interaction.") || data["event_type"].StartsWith("step.") || data["object"].Is("interaction");

    public override RequestOutline Outline(JsonSlice request) => InteractionsRequest.Outline(request);

    public override TurnLink LinkOf(JsonSlice request) => InteractionsRequest.LinkOf(request);

    public override void Restore(ReturningRequest request)
    {
        var turns = request.Options.Annotates && request.Mentions("urn:citation:"u8) ? request.ModelTurns("input") : [];
        foreach (var content in turns.SelectMany(step => step["content"].Items))
        {
            request.Edit.RemoveItems(content, "annotations", annotation => annotation["url"].StartsWith("urn:citation:"));
        }
    }

    public override string WriteError(ProviderError error) =>
        new JsonFields().Add("error", new JsonFields().Add("message", error.Message).Add("code", error.Code)).ToString();

    public override DialectReader CreateReader(ReaderContext context) => new InteractionsReader(context);
}
