namespace Citations.Core.Sources;

/// <summary>How a response names a source that it does not tie to a place.</summary>
internal enum Listing
{
    /// <summary>A hosted tool found it.</summary>
    SearchResult,

    /// <summary>It is in the list of sources that the provider gives for the answer.</summary>
    SourceList,

    /// <summary>An annotation names it, with no position.</summary>
    Annotation,
}

/// <summary>A source that the response lists, with the provider's type and object for it.</summary>
internal sealed record ListedSource(Source Source, string Type, string? Native, Listing Listing);

/// <summary>The sources that a response lists by itself, each once, in order.</summary>
internal sealed class ResponseSources(MemoryAccount memory)
{
    private readonly OrderedDictionary<string, ListedSource> _byKey = [];
    private readonly Dictionary<int, string> _keyByNumber = [];
    private readonly HashSet<string> _found = [];
    private readonly Dictionary<string, DeclaredSource> _pages = [];

    public IEnumerable<ListedSource> All => _byKey.Values;

    public ShownTexts Texts { get; } = new(memory);

    public int HighestNumber { get; private set; }

    public void Add(ListedSource listed)
    {
        if (listed.Source.Key is not { } key)
        {
            return;
        }

        if (listed.Source.Number is { } number)
        {
            _keyByNumber[number] = key;
            HighestNumber = Math.Max(HighestNumber, number);
        }

        if (listed.Listing != Listing.Annotation)
        {
            _found.Add(key);
        }

        var earlier = _byKey.GetValueOrDefault(key);
        memory.Retain(earlier is null ? 2L * (key.Length + (listed.Native?.Length ?? 0) + 128) : 0);
        _byKey[key] = earlier is null ? listed : Merge(earlier, listed);
    }

    /// <summary>Adds a page with numbered lines that a hosted browser has shown the model. Its id is its position.</summary>
    public void AddPage(string? url, string text)
    {
        var id = $"{_pages.Count}";
        _pages[id] = new([new(new() { Id = id, Url = url }, text.AsMemory(), IsBlock: false)]);
        memory.Retain(2L * text.Length + 256);
    }

    public DeclaredSource? FindPage(string id) => _pages.GetValueOrDefault(id);

    public ListedSource? Find(Source source) => source.Key is { } key ? _byKey.GetValueOrDefault(key) : null;

    public Source? Find(int number) => _keyByNumber.TryGetValue(number, out var key) ? _byKey[key].Source with { Number = number } : null;

    /// <summary>Whether the provider's search found it. An annotation only says that it is cited.</summary>
    public bool HasFound(Source source) => source.Key is { } key && _found.Contains(key);

    private static ListedSource Merge(ListedSource earlier, ListedSource later)
    {
        var fuller = later.Native is not null && (earlier.Native is null || later.Listing > earlier.Listing) ? later : earlier;
        var source = earlier.Source with { Title = earlier.Source.Title ?? later.Source.Title, Number = earlier.Source.Number ?? later.Source.Number };
        return fuller with { Source = source, Listing = later.Listing > earlier.Listing ? later.Listing : earlier.Listing };
    }
}
