using Citations.Core.Hosting;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.Shared;

/// <summary>A request whose earlier turns may hold answers that the gateway edited.</summary>
internal sealed record ReturningRequest(RequestBody Body, CitationOptions Options, AnswerMemory? Memory, JsonEdit Edit)
{
    /// <summary>A cheap test, so that most requests go upstream before they are parsed.</summary>
    public bool Mentions(ReadOnlySpan<byte> text) => Body.Json.Span.IndexOf(text) >= 0;

    /// <summary>The model's turns in a list of messages, also where a batch holds several requests.</summary>
    public IEnumerable<JsonSlice> ModelTurns(string list) => Body.Root["requests"].Items
        .Select(entry => entry["params"])
        .Prepend(Body.Root)
        .SelectMany(request => request[list].Items)
        .Where(Turns.IsModels);
}
