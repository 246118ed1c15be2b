using Citations.Core.AppMarkers;
using Citations.Core.Prompts;
using Citations.Core.Requests;
using Citations.Core.Sources;

namespace Citations.Core.Lookups.Finders;

/// <summary>The sources that an application lists in a layout of its own.</summary>
/// <param name="request">The request's JSON.</param>
/// <param name="outline">Where its texts are.</param>
/// <param name="options">The route's settings.</param>
/// <param name="isDeclared">Whether the request declares its sources for <c>cite</c> markers, and so has no layout to infer.</param>
internal sealed class ListedSourceFinder(JsonSlice request, RequestOutline outline, CitationOptions options, Func<bool> isDeclared) : SourceFinder
{
    public override bool HasAny => Prompt?.Lists.Count > 0;

    public override IEnumerable<SuppliedSource> Supplied =>
        Prompt?.Ids.Citable.Select(listed =>
            new SuppliedSource(listed.Source, listed.Length, () => Prompt.Look(listed, quote: null).Check?.Passage))
        ?? [];

    /// <summary>Null if the route does not look for such sources.</summary>
    public AppPrompt? Prompt => field ??= AppSyntaxes.AreWanted(options)
        ? AppPrompt.Read(request, outline, options.Sources, infers: AppSyntaxes.Infers(options) && !isDeclared())
        : null;

    public override Lookup? Find(string id, string? locator)
    {
        var found = Prompt?.Ids.Find(id) is { } listed ? Prompt.Look(listed, quote: null) : null;
        return found is null || locator is null
            ? found
            : found with { Check = Check.NoLineNumbers with { Passage = found.Check?.Passage } };
    }
}
