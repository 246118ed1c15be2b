using Citations.Core.Markers;
using Citations.Core.Sources.Documents;

namespace Citations.Core.Sources;

/// <summary>Answers two questions about a citation from everything in the exchange: which source is it, and is the pointer true?</summary>
internal sealed class SourceLookup(RequestSources request, ResponseSources response)
{
    /// <summary>The source that a marker names, or null if it is a bracketed number that names none.</summary>
    public Lookup? Find(MarkerSyntax syntax, MarkerTarget target) => target switch
    {
        { Url: { } url } => new(new() { Url = url, Number = target.Number }, Quote.None, Check: null, IsKnown: true),
        { Id: { } id } => request.Find(id, target.Locator) ?? new(new() { Id = id }, Quote.None, CheckUnknown(syntax, id), IsKnown: false),
        _ => response.Find(target.Number ?? 0) is { } listed ? new(listed, Quote.None, Check.Resolved, IsKnown: true) : null,
    };

    /// <summary>Looks up a provider's citation of a document or a search result. Any other is left for <see cref="CheckPointer"/>.</summary>
    public Lookup Find(Source source, Quote quote) =>
        source is { DocumentIndex: null, SearchResultIndex: null } ? new(source, quote, Check: null, IsKnown: true) : DocumentChecks.Find(source, quote, request.Outline);

    /// <summary>The verdict on a citation that only points at a URL or a file.</summary>
    public Check CheckPointer(Source source) =>
        response.HasFound(source) || (source.Key is { } key && request.Outline.FoundEarlier.Contains(key)) ? Check.Resolved
        : source.Url is not null ? Check.Unchecked("the URL is not among the search results that the exchange shows, and the gateway fetches nothing")
        : Check.Unchecked("the source is held by the provider");

    private Check CheckUnknown(MarkerSyntax syntax, string id) =>
        syntax == MarkerSyntax.Dagger ? Check.Unchecked("the marker points into a tool that the gateway cannot see") : request.CheckUnknown(id);
}
