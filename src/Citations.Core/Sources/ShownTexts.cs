namespace Citations.Core.Sources;

/// <summary>The text of the sources that only a dialect knows: a search's snippets, the chunks that were retrieved, or a tool's references.</summary>
internal sealed class ShownTexts(MemoryAccount memory)
{
    private const int MostPieces = 64;

    private readonly OrderedDictionary<string, Shown> _byKey = [];

    public IEnumerable<SuppliedSource> All => _byKey.Values.Select(shown => (shown.Source, shown.Passage))
        .Select(shown => new SuppliedSource(shown.Source, shown.Passage.Text.Length, () => shown.Passage));

    /// <summary>Takes what a web search gives of a page, under any of the names that providers have for it.</summary>
    public void AddSnippet(Source source, JsonSlice result) =>
        Add(source, result["snippet"].Or(result["content"]).Or(result["text"]).String, Passage.CutShort);

    /// <param name="source">The source.</param>
    /// <param name="text">One more piece of it.</param>
    /// <param name="doubt">Null if the model has read no more than the pieces that are shown.</param>
    public void Add(Source source, string? text, string? doubt = null)
    {
        if (string.IsNullOrWhiteSpace(text) || source.Key is not { } key)
        {
            return;
        }

        var shown = _byKey.GetValueOrDefault(key) ?? new(source, [], Doubt: null);
        if (shown.Pieces.Length == MostPieces)
        {
            _byKey[key] = new(shown.Source, shown.Pieces, Passage.CutShort);
        }
        else if (!shown.Pieces.Contains(text))
        {
            _byKey[key] = new(shown.Source, [.. shown.Pieces, text], shown.Doubt ?? doubt);
            memory.Retain(4L * text.Length + 128);
        }
    }

    public Passage? Find(Source source) => source.Key is { } key ? _byKey.GetValueOrDefault(key)?.Passage : null;

    private sealed record Shown(Source Source, string[] Pieces, string? Doubt)
    {
        public Passage Passage =>
            field ??= new(string.Join("\n\n", Pieces).AsMemory()) { Title = Source.Title, Doubt = Doubt };
    }
}
