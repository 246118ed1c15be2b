using Citations.Core.Requests;
using Citations.Core.Sources;

namespace Citations.Core.Lookups.Finders;

/// <summary>The sources that the prompt's text declares for <c>cite</c> markers.</summary>
internal sealed class DeclaredSourceFinder(RequestOutline outline, MarkerOptions markers) : SourceFinder
{
    public override bool HasAny => Declared.Count > 0;

    public override IEnumerable<SuppliedSource> Supplied =>
        Declared.Values.Select(declared => new SuppliedSource(declared.Source, declared.Length, () => declared.Whole));

    private Dictionary<string, DeclaredSource> Declared => field ??= SourceDeclarations
        .In(outline.Texts.SelectMany(text => text.Strings()), markers)
        .GroupBy(declaration => declaration.Source.Id!)
        .ToDictionary(group => group.Key, group => new DeclaredSource(WithoutExamples([.. group])));

    public override Lookup? Find(string id, string? locator) => Declared.GetValueOrDefault(id)?.Look(locator);

    private static List<Declaration> WithoutExamples(List<Declaration> all) =>
        all.FindAll(declaration => !declaration.IsExample) is { Count: > 0 } real ? real : all;
}
