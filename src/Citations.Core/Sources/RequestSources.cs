using Citations.Core.Records;
using Citations.Core.Settings;

namespace Citations.Core.Sources;

/// <summary>Finds a marker's id among the sources that the request declares. The request is read once, by whichever thread asks first.</summary>
internal sealed class RequestSources(RequestBody body, RequestOutline outline, MarkerOptions markers)
{
    private Dictionary<string, DeclaredSource>? _declared;
    private RequestWords? _words;

    public RequestOutline Outline => outline;

    public bool HasAny => outline.Documents.Count + outline.SearchResults.Count > 0 || outline.Named.Values.Any(named => named.DocumentIndex is not null) || body.Prepared?.Count > 0 || Declared.Count > 0;

    /// <summary>Roughly the memory that keeping this takes.</summary>
    public long Size => 256 + 3L * body.Json.Length;

    private Dictionary<string, DeclaredSource> Declared
    {
        get
        {
            lock (outline)
            {
                return _declared ??= ReadDeclarations();
            }
        }
    }

    /// <summary>What is worth keeping of a request that has no sources.</summary>
    public RequestSources WithoutText() => new(new(default), new() { Hides = RequestOutline.NotSeen, WantsJson = outline.WantsJson, SearchesWeb = outline.SearchesWeb }, markers);

    /// <summary>A stored response can be fetched by several clients at once, and they share its request.</summary>
    public Lookup? Find(string id, string? locator)
    {
        lock (outline)
        {
            return FindUnlocked(id, locator);
        }
    }

    /// <summary>The verdict on an id that <see cref="Find"/> did not find.</summary>
    public Check CheckUnknown(string id) => outline.Hides switch
    {
        { } reason => Check.Unchecked(reason),
        _ when (_words ??= new(body.Root)).MayContain(id) => Check.Unchecked("the id is in the request, in a form that the gateway cannot read"),
        _ => new(Verdict.UnknownSource, "no source in the request has this id"),
    };

    private Lookup? FindUnlocked(string id, string? locator)
    {
        if (outline.Named.TryGetValue(id, out var named))
        {
            return new(Source.DescribedBy(named.Fields) with { Id = id, DocumentIndex = named.DocumentIndex }, Quote.None, Check.Resolved, IsKnown: true);
        }

        var declared = Declared.GetValueOrDefault(id)?.Look(locator);
        return body.Prepared?.GetValueOrDefault(id) is not { } prepared ? declared : declared is null ? prepared.Look(locator) : declared with { Check = Check.AmbiguousId };
    }

    private Dictionary<string, DeclaredSource> ReadDeclarations() =>
        SourceDeclarations.In(outline.Texts, markers).GroupBy(declared => declared.Source.Id!).ToDictionary(group => group.Key, group => new DeclaredSource([.. group]));
}
