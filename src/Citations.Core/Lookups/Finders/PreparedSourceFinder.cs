using Citations.Core.Preparing;
using Citations.Core.Sources;

namespace Citations.Core.Lookups.Finders;

/// <summary>The sources that got their ids from the gateway, when it prepared the request.</summary>
internal sealed class PreparedSourceFinder(IReadOnlyDictionary<string, PreparedSource>? prepared) : SourceFinder
{
    public override bool HasAny => prepared?.Count > 0;

    public override IEnumerable<SuppliedSource> Supplied =>
        prepared?.Values.Select(source =>
            new SuppliedSource(source.Source, source.Stretches.Sum(stretch => stretch.Range.Length), () => source.Whole))
        ?? [];

    public override Lookup? Find(string id, string? locator) => prepared?.GetValueOrDefault(id)?.Look(locator);
}
