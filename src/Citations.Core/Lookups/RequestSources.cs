using Citations.Core.Lookups.Finders;
using Citations.Core.Preparing;
using Citations.Core.Prompts;
using Citations.Core.Requests;
using Citations.Core.Sources;

namespace Citations.Core.Lookups;

/// <summary>
/// Finds a marker's id among the request's sources. It is thread-safe: the request may be read ahead,
/// and the clients that fetch one stored response share its request.
/// </summary>
internal sealed class RequestSources
{
    private readonly Lock _gate = new();
    private readonly RequestBody _body;
    private readonly CitationOptions _options;
    private readonly PreparedSourceFinder _prepared;
    private readonly ListedSourceFinder _listed;
    private readonly SourceFinder[] _finders;
    private RequestWords? _words;

    public RequestSources(
        RequestBody body, RequestOutline outline, CitationOptions options, IReadOnlyDictionary<string, PreparedSource>? prepared = null)
    {
        (_body, Outline, _options) = (body, outline, options);
        var declared = new DeclaredSourceFinder(outline, options.Markers);
        _prepared = new(prepared);
        _listed = new(body.Root, outline, options, isDeclared: () => _prepared.HasAny || declared.HasAny);
        _finders = [new NamedSourceFinder(outline), declared, _prepared, _listed];
    }

    public RequestOutline Outline { get; }

    /// <summary>The application's own source lists and instructions. Null if the route does not look for them.</summary>
    public AppPrompt? Prompt
    {
        get
        {
            lock (_gate)
            {
                return _listed.Prompt;
            }
        }
    }

    public bool HasAny
    {
        get
        {
            lock (_gate)
            {
                // A prepared request need not be searched to tell.
                return Outline.HasDocuments || _prepared.HasAny || Array.Exists(_finders, finder => finder.HasAny);
            }
        }
    }

    /// <summary>Every source that has an id.</summary>
    public List<SuppliedSource> Supplied
    {
        get
        {
            lock (_gate)
            {
                return field ??= [.. _finders.SelectMany(finder => finder.Supplied)];
            }
        }
    }

    /// <summary>Roughly the memory that keeping this takes.</summary>
    public long Size => 256 + 3L * _body.Json.Length + _body.Lease.Bytes;

    /// <summary>Whether a search's results are missing only because nobody asked for them.</summary>
    public bool LacksListOf(SearchKind search) => !_options.Prepare.IncludeSources && Outline.UnaskedLists.Contains(search);

    /// <summary>Has every finder do its reading now.</summary>
    public void ReadAhead()
    {
        lock (_gate)
        {
            Array.ForEach(_finders, finder => _ = finder.HasAny);
            _ = _listed.Prompt?.Ids;
        }
    }

    /// <summary>What is worth keeping of a request that has no sources.</summary>
    public RequestSources WithoutText()
    {
        var settings = RequestOutline.OfUnseenRequest();
        (settings.WantsJson, settings.SearchesWeb) = (Outline.WantsJson, Outline.SearchesWeb);
        return new(new(default), settings, _options);
    }

    public Lookup? Find(string id, string? locator)
    {
        lock (_gate)
        {
            Lookup? first = null;
            foreach (var finder in _finders)
            {
                var found = finder.Find(id, locator);
                if (found is not null && (first is not null || finder.IsDecisive))
                {
                    return first is null ? found : first with { Check = Check.AmbiguousId };
                }

                first ??= found;
            }

            return first;
        }
    }

    /// <summary>The verdict on an id that <see cref="Find"/> did not find, in a request that hides nothing.</summary>
    public Check CheckUnknown(string id)
    {
        _words ??= new(_body, Outline.EarlierRequests);
        return _words.MayContain(id)
            ? Check.Unchecked("the id is in the request, in a form that the gateway cannot read")
            : Check.UnknownId;
    }
}
