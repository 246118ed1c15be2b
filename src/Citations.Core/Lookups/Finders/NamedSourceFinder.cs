using Citations.Core.Requests;
using Citations.Core.Sources;

namespace Citations.Core.Lookups.Finders;

/// <summary>The sources that have an id in the request's own structure, as Cohere's documents do.</summary>
internal sealed class NamedSourceFinder(RequestOutline outline) : SourceFinder
{
    private readonly Dictionary<string, Lookup> _found = [];

    public override bool HasAny => outline.Named.Values.Any(named => named.DocumentIndex is not null);

    public override bool IsDecisive => true;

    public override IEnumerable<SuppliedSource> Supplied => outline.Named
        .Where(named => named.Value.Fields.HasValue)
        .Select(named => new SuppliedSource(
            SourceOf(named.Key), named.Value.Fields.Bytes.Length, () => Passage.OfFields(named.Value.Fields)));

    public override Lookup? Find(string id, string? locator)
    {
        if (!_found.TryGetValue(id, out var found) && outline.Named.TryGetValue(id, out var named))
        {
            var check = Check.Resolved with { Passage = Passage.OfFields(named.Fields) };
            _found[id] = found = new(SourceOf(id), Quote.None, check, IsKnown: true);
        }

        return found;
    }

    private Source SourceOf(string id) =>
        Source.DescribedBy(outline.Named[id].Fields) with { Id = id, DocumentIndex = outline.Named[id].DocumentIndex };
}
