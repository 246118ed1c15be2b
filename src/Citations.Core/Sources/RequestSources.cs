using Citations.Core.Records;
using Citations.Core.Settings;

namespace Citations.Core.Sources;

/// <summary>Finds a marker's id among the sources that the request declares. The request is read on the first lookup, once.</summary>
internal sealed class RequestSources(RequestBody body, RequestOutline outline, MarkerOptions markers)
{
    private Dictionary<string, DeclaredSource>? _declared;
    private RequestWords? _words;

    public RequestOutline Outline => outline;

    public bool HasAny => outline.Documents.Count + outline.SearchResults.Count > 0 || body.Prepared?.Count > 0 || (_declared ??= ReadDeclarations()).Count > 0;

    public Lookup? Find(string id, string? locator)
    {
        var declared = (_declared ??= ReadDeclarations()).GetValueOrDefault(id)?.Look(locator);
        return body.Prepared?.GetValueOrDefault(id) is not { } prepared ? declared : declared is null ? prepared.Look(locator) : declared with { Check = Check.AmbiguousId };
    }

    /// <summary>The verdict on an id that <see cref="Find"/> did not find.</summary>
    public Check CheckUnknown(string id) => outline.Hides switch
    {
        { } reason => Check.Unchecked(reason),
        _ when (_words ??= new(body.Root)).MayContain(id) => Check.Unchecked("the id is in the request, in a form that the gateway cannot read"),
        _ => new(Verdict.UnknownSource, "no source in the request has this id"),
    };

    private Dictionary<string, DeclaredSource> ReadDeclarations() =>
        SourceDeclarations.In(outline.Texts, markers).GroupBy(declared => declared.Source.Id!).ToDictionary(group => group.Key, group => new DeclaredSource([.. group]));
}
