using Citations.Core.Markers.Syntaxes;
using Citations.Core.Prompts;
using Citations.Core.Requests;
using Citations.Core.Sources;
using Citations.Core.Verification;

namespace Citations.Core.Lookups;

/// <summary>Answers two questions about a citation from everything in the exchange: which source is it, and is the pointer true?</summary>
/// <param name="readRequest">Called once, on whichever thread first needs the request. The dialect may not be known before.</param>
/// <param name="listed">The response's own sources.</param>
internal sealed class ExchangeSources(Func<RequestSources> readRequest, ResponseSources listed)
{
    private const string HowToAsk = "; the request did not ask for the search's list of sources, as prepare.includeSources would";

    private Lazy<RequestSources> _request = new(readRequest);
    private bool _hasSearchedWeb;

    public RequestSources Request => _request.Value;

    public RequestOutline Outline => Request.Outline;

    public ResponseSources Listed => listed;

    public bool HasAny => listed.All.Any() || Request.HasAny;

    public bool HasSearchedWeb => _hasSearchedWeb || Outline.SearchesWeb;

    /// <summary>Whether a hosted tool has added to the documents.</summary>
    public bool HasFetched { get; private set; }

    /// <summary>Every source whose text the exchange may have, as things stand.</summary>
    public List<SuppliedSource> Supplied() =>
    [
        .. Request.Supplied,
        .. Outline.Documents.Select((document, index) => document.Supply(new() { DocumentIndex = index })),
        .. Outline.SearchResults.Select((result, index) =>
            result.Supply(Source.Named(result.Name) with { SearchResultIndex = index })),
        .. listed.Texts.All,
    ];

    /// <summary>Whether the model may know more of a source than this response shows.</summary>
    public bool MayHaveReadEarlier(Source source) =>
        Outline.Hides is { Reach: ConcealmentReach.Everything }
        || Outline.EarlierRequests.Count > 0
        || (source.Key is { } key && Outline.FoundEarlier.Contains(key));

    public void AddFetched(CitableDocument page)
    {
        Outline.Documents.Add(page);
        HasFetched = true;
    }

    public void NoteWebSearch() => _hasSearchedWeb = true;

    /// <summary>For a response that is fetched again, and has no request of its own.</summary>
    public void UseRequestOf(RequestSources original) => _request = new(original);

    /// <summary>The same sources, for a reading on the side whose notes must not reach the response.</summary>
    public ExchangeSources Detach() => new(() => Request, listed) { _hasSearchedWeb = _hasSearchedWeb };

    /// <summary>The source that a marker names, or null if it is a bracketed number that names none.</summary>
    public Lookup? Find(MarkerTarget target) => target switch
    {
        { Url: { } url } => FindUrl(url, target.Number),
        { Id: { } id, IsApps: true } => FindListed(id, target.List ?? "", target.Quote),
        { Id: { } id, IsPage: true } => FindPage(id, target.Locator),
        { Id: { } id } => Find(id, target.Locator),
        _ => listed.Find(target.Number ?? 0) is { } source ? new(source, Quote.None, Check.Resolved, IsKnown: true) : null,
    };

    /// <summary>The source that the request has under an id.</summary>
    public Lookup Find(string id, string? locator = null) =>
        Request.Find(id, locator) is { } found ? Excused(found) : Unknown(id, Outline.Hides?.Verdict ?? Request.CheckUnknown(id));

    /// <summary>Looks up a provider's citation of a document or a search result. Any other is left for <see cref="CheckPointer"/>.</summary>
    public Lookup Find(Source source, Quote quote) => source is { DocumentIndex: null, SearchResultIndex: null }
        ? new(source, quote, Check: null, IsKnown: true)
        : DocumentChecks.Find(source, quote, Outline);

    /// <summary>The verdict on a citation that only points at a URL or a file.</summary>
    public Check CheckPointer(Source source)
    {
        if (listed.HasFound(source) || (source.Key is { } key && Outline.FoundEarlier.Contains(key)))
        {
            return Check.Resolved;
        }

        var (search, why) = source.Url is null
            ? (SearchKind.Files, "the source is held by the provider")
            : (SearchKind.Web, "the URL is not among the search results that the exchange shows, and the gateway fetches nothing");
        return Check.Unchecked(Request.LacksListOf(search) ? why + HowToAsk : why);
    }

    /// <summary>What a claim is compared with. A quote by itself is only a piece, and one that is wrong is not the source's at all.</summary>
    public Passage? PassageOf(Source source, Quote quote, Check? check) => check is { Passage: not null } or { IsWrong: true }
        ? check.Passage
        : Passage.Of(quote.Text, source.Title) is { } quoted ? quoted with { Doubt = Passage.CutShort }
        : listed.Texts.Find(source);

    private static Lookup Unknown(string id, Check check) => new(new() { Id = id }, Quote.None, check, IsKnown: false);

    /// <summary>What is hidden can have more of a source's text under the same id.</summary>
    private Lookup Excused(Lookup found) =>
        Outline.Hides is { Reach: > ConcealmentReach.Ids } hidden ? found with { Check = found.Check?.Excused(hidden.Verdict) } : found;

    private Lookup FindUrl(string url, int? number)
    {
        var found = Request.Prompt is { } prompt && prompt.Ids.FindUrl(url) is { } entry ? prompt.Look(entry, quote: null) : null;
        var source = (found?.Source ?? new()) with { Url = url, Number = number };
        return new(source, found?.Quote ?? Quote.None, found?.Check, IsKnown: true);
    }

    /// <summary>An application's marker has an id that is not listed only if its syntax found that id nowhere in the request.</summary>
    private Lookup FindListed(string id, string list, string? quote)
    {
        if (Request.Prompt is { } prompt && prompt.Ids.Find(id, list) is { } entry)
        {
            return Excused(prompt.Look(entry, quote));
        }

        var check = Outline.Hides?.Verdict ?? (Request.Prompt?.Lists.Count > 0 ? Check.UnknownId : Check.Unchecked(AppPrompt.NoList));
        return Request.Find(id, locator: null) ?? Unknown(id, check);
    }

    // The gateway only infers how the browser numbers its pages, so it confirms lines and does not deny them.
    private Lookup FindPage(string id, string? locator) => listed.FindPage(id)?.Look(locator) is { } found
        ? found with { Check = found.Check!.Excused(Check.Unchecked("the lines are not on the page that the marker seems to point at")) }
        : Unknown(id, Check.Unchecked("the marker points into a tool that the gateway cannot see"));
}
