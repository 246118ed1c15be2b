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
        { Id: { } id } => syntax == MarkerSyntax.Dagger ? FindPage(id, target.Locator) : Find(id, target.Locator),
        _ => response.Find(target.Number ?? 0) is { } listed ? new(listed, Quote.None, Check.Resolved, IsKnown: true) : null,
    };

    /// <summary>The source that the request has under an id.</summary>
    public Lookup Find(string id, string? locator = null) => request.Find(id, locator) ?? new(new() { Id = id }, Quote.None, request.CheckUnknown(id), IsKnown: false);

    /// <summary>Looks up a provider's citation of a document or a search result. Any other is left for <see cref="CheckPointer"/>.</summary>
    public Lookup Find(Source source, Quote quote) =>
        source is { DocumentIndex: null, SearchResultIndex: null } ? new(source, quote, Check: null, IsKnown: true) : DocumentChecks.Find(source, quote, request.Outline);

    /// <summary>The verdict on a citation that only points at a URL or a file.</summary>
    public Check CheckPointer(Source source) =>
        response.HasFound(source) || (source.Key is { } key && request.Outline.FoundEarlier.Contains(key)) ? Check.Resolved
        : source.Url is not null ? Check.Unchecked("the URL is not among the search results that the exchange shows, and the gateway fetches nothing")
        : Check.Unchecked("the source is held by the provider");

    // The gateway only infers how the browser numbers its pages, so it confirms lines and does not deny them.
    private Lookup FindPage(string id, string? locator) => response.FindPage(id)?.Look(locator) is { } found
        ? found with { Check = found.Check!.Excused("the lines are not on the page that the marker seems to point at") }
        : new(new() { Id = id }, Quote.None, Check.Unchecked("the marker points into a tool that the gateway cannot see"), IsKnown: false);
}
