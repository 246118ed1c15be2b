using Citations.Core.Records;
using Citations.Core.Settings;

namespace Citations.Core.Sources;

/// <summary>Finds a marker's id among the sources that the request declares. The request is read on the first lookup, once.</summary>
internal sealed class RequestSources(RequestBody body, RequestOutline outline, MarkerOptions markers)
{
    private Dictionary<string, List<DeclaredSource>>? _declared;
    private RequestWords? _words;

    public RequestOutline Outline => outline;

    public Lookup? Find(string id, string? locator)
    {
        if (body.Prepared?.GetValueOrDefault(id) is { } prepared)
        {
            return prepared.Look(locator);
        }

        if (!(_declared ??= ReadDeclarations()).TryGetValue(id, out var declarations))
        {
            return null;
        }

        // Apps reuse ids from turn to turn, and send one file in several excerpts. The latest one that has the lines is meant.
        return Enumerable.Reverse(declarations).Select(declared => declared.Look(locator)).FirstOrDefault(found => found.Check is { IsWrong: false })
            ?? declarations[^1].Look(locator);
    }

    /// <summary>The verdict on an id that <see cref="Find"/> did not find.</summary>
    public Check CheckUnknown(string id) => outline.Hides switch
    {
        { } reason => Check.Unchecked(reason),
        _ when (_words ??= new(body.Root)).MayContain(id) => Check.Unchecked("the id is in the request, in a form that the gateway cannot read"),
        _ => new(Verdict.UnknownSource, "no source in the request has this id"),
    };

    private Dictionary<string, List<DeclaredSource>> ReadDeclarations() =>
        SourceDeclarations.In(outline.Texts, markers).GroupBy(declared => declared.Source.Id!).ToDictionary(group => group.Key, group => group.ToList());
}
