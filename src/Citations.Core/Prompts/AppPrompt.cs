using System.Runtime.CompilerServices;
using Citations.Core.Requests;
using Citations.Core.SourceLists;
using Citations.Core.SourceLists.Layouts;
using Citations.Core.Sources;

namespace Citations.Core.Prompts;

/// <summary>An application's own way of citing, as its request shows it: the sources that it lists, and the markers that it asks for.</summary>
internal sealed class AppPrompt
{
    public const string NoList = "no list of sources was found in the request";

    private const int ShortestDescription = 40;

    private static readonly Layout[] Layouts = [new JsonLayout(), new TagLayout(), new TableLayout(), new LineLayout()];
    private static readonly ConditionalWeakTable<SourceOptions, Layout[]> Templates = [];

    private readonly Lock _gate = new();
    private readonly ListSearch _search;
    private readonly ListChoice _choice;
    private readonly Mentions _mentions;
    private readonly Lazy<ListedIds> _ids;

    private AppPrompt(JsonSlice request, RequestOutline outline, ListSearch search)
    {
        _search = search;
        _choice = new(search, Instructions);
        var tools = search.Found.Count == 0 ? [] : DescriptionsOf(request["tools"]);
        Lists = search.Found.Count == 0 ? [] : _choice.Choose(tools);
        _ids = new(() => new(Lists, Instructions.Examples));
        _mentions = new([request, .. outline.EarlierRequests], search.Prompts, _choice, Lists, Instructions.Examples);
        Brackets = new(search.Prompts, Lists);
        foreach (var prompt in search.Prompts.Concat(tools))
        {
            prompt.ReturnBuffer();
        }
    }

    public List<SourceList> Lists { get; }

    public Instructions Instructions { get; } = new();

    /// <summary>Larger than all the rest, and of no use until something in the answer looks like a marker.</summary>
    public ListedIds Ids => _ids.Value;

    public PromptBrackets Brackets { get; }

    /// <summary>The lists that came close, and why each was left.</summary>
    public IReadOnlyList<(SourceList List, string Reason)> Left => _choice.Left;

    /// <summary>Whether the request has so much that looks like a list that not all of it was read.</summary>
    public bool IsPartial => _search.Budget.RanOut;

    public bool IsFromTemplate => Lists is [{ Kind: ListKind.Template }, ..];

    /// <exception cref="ArgumentException">One of the forms is not a usable template.</exception>
    public static Layout[] TemplatesOf(SourceOptions options) =>
        options.Forms.Count == 0 ? [] : Templates.GetValue(options, static options => [.. options.Forms.Select(form => new TemplateLayout(form))]);

    /// <summary>Reads a request by the route's templates, or if they find nothing and <paramref name="infers"/> is set, by its structure.</summary>
    public static AppPrompt Read(JsonSlice request, RequestOutline outline, SourceOptions options, bool infers)
    {
        var prompts = outline.Texts.ConvertAll(text => new PromptText(text));
        var templates = TemplatesOf(options);
        var search = ListSearch.Of(prompts, templates);
        if (templates.Length > 0 && search.Found.Count == 0)
        {
            // The list may be inside a tool's JSON.
            search = ListSearch.Of(prompts, [new JsonLayout(), .. templates]);
            search.Found.RemoveAll(list => list.Kind != ListKind.Template);
        }

        return new(request, outline, search.Found.Count == 0 && infers ? ListSearch.Of(prompts, Layouts) : search);
    }

    // Clients that fetch one stored response share its request, and these read more of it on demand.
    public Lookup Look(ListedId listed, string? quote)
    {
        lock (_gate)
        {
            return listed.Look(quote);
        }
    }

    /// <inheritdoc cref="Mentions.Has"/>
    public bool IsMentioned(string id)
    {
        lock (_gate)
        {
            return IsPartial || _mentions.Has(id);
        }
    }

    private static List<PromptText> DescriptionsOf(JsonSlice tools) =>
        [.. tools.Strings().Where(text => text.Content.Length > ShortestDescription).Select(text => new PromptText(text))];
}
