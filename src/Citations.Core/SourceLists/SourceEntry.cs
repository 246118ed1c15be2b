namespace Citations.Core.SourceLists;

/// <summary>One entry of a source list: what it can be cited by, and where its passage is.</summary>
internal sealed class SourceEntry(PromptText prompt, TextRange extent)
{
    private const int LongestKey = 256;
    private const int LongestRunOn = 16 << 10;

    private readonly List<(int Rank, string Value)> _ids = new(capacity: 1);
    private readonly List<string> _names = new(capacity: 1);
    private readonly List<(TextRange Range, bool IsEscaped)> _texts = new(capacity: 1);
    private string? _title;

    public TextRange Extent => extent;

    /// <summary>The likeliest first.</summary>
    public IEnumerable<string> Ids => _ids.Select(id => id.Value);

    public string? Id => _ids.Count > 0 ? _ids[0].Value : null;

    /// <summary>What else it is known by.</summary>
    public IEnumerable<string> Names => _names.Append(_title).Append(Url).OfType<string>().Where(name => !Words.IsNumber(name));

    public string? Title => _title ?? _names.FirstOrDefault() ?? Parent?.Title;

    public string? Url { get => field ?? Parent?.Url; private set; }

    /// <summary>The document that this is a chunk of.</summary>
    public SourceEntry? Parent { get; set; }

    /// <summary>Whether its id comes after U+E202, which is then how it is cited.</summary>
    public bool HasAnchor { get; private set; }

    public int TextLength { get; private set; }

    public int? TextStart => _texts.Count > 0 ? _texts[0].Range.Start : null;

    /// <summary>Whether nothing marks its end, so that the text after it may still be its own.</summary>
    public bool MayRunOn { get; set; }

    public string Passage => _texts is [var only] ? Read(only) : string.Join("\n\n", _texts.Select(Read));

    /// <summary>The whole entry as the model saw it.</summary>
    public ReadOnlySpan<char> Written => extent.In(prompt.Span);

    /// <summary>All that a quote of it could come from.</summary>
    public string Quotable => prompt.Read(extent with { End = Math.Min(prompt.Length, extent.End + (MayRunOn ? LongestRunOn : 0)) });

    /// <summary>Takes the id that the entry is headed by, which outranks any in its fields.</summary>
    public void Head(ReadOnlySpan<char> id) => AddId(id, rank: 0);

    /// <summary>Takes any value but the passage. The first title and URL count.</summary>
    public void Describe(Field field, ReadOnlySpan<char> label, ReadOnlySpan<char> value)
    {
        value = value.Trim();
        switch (value.IsEmpty ? Field.Other : field)
        {
            case Field.Id:
                AddId(value, Vocabulary.Citing.IsIn(label) ? 1 : IsOfTheSource(label) ? 2 : 3);
                break;
            case Field.Name when value is ['[', .., ')'] && value.IndexOf("](http") is > 0 and var labelEnd:
                var words = value[..labelEnd].Trim("[]");
                Describe(Words.IsNumber(words) ? Field.Id : Field.Title, label, words);
                Describe(Field.Url, label, value[(labelEnd + 2)..^1]);
                break;
            case Field.Name when value.Length <= LongestKey:
                _names.Add(Unquote(value).ToString());
                break;
            case Field.Title:
                _title ??= Unquote(value.Trim('*')).ToString();
                break;
            case Field.Url when Url is null:
                Url = value.ToString();
                break;
        }
    }

    public void AddText(TextRange range, bool isEscaped = false)
    {
        if (range.Trim(prompt.Span) is { IsEmpty: false } trimmed)
        {
            _texts.Add((trimmed, isEscaped));
            TextLength += trimmed.Length;
        }
    }

    /// <summary>Takes another passage, and returns the one that it had.</summary>
    public TextRange SwapText(TextRange range)
    {
        var own = _texts.FirstOrDefault().Range;
        _texts.Clear();
        TextLength = 0;
        AddText(range);
        return own;
    }

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> value) => value is ['"', .. var inner, '"'] ? inner : value;

    /// <summary>True for <c>id</c> and <c>source_id</c>, and false for <c>tenant_id</c>.</summary>
    private static bool IsOfTheSource(ReadOnlySpan<char> label) => Vocabulary.IsIdLabel(Words.First(label));

    private void AddId(ReadOnlySpan<char> id, int rank)
    {
        var anchor = id.StartsWith('\ue202') ? 1 : id.StartsWith(@"\ue202", StringComparison.OrdinalIgnoreCase) ? 6 : 0;
        HasAnchor |= anchor > 0;
        id = id[anchor..];
        id = id.IndexOf(" (") is > 0 and var remark ? id[..remark] : id;

        // Some lists give each entry its marker, ready to copy.
        var bare = id.Trim("[]【】^\"'`*,: ");
        var number = bare[(bare.LastIndexOfAny(':', ' ') + 1)..];
        bare = id.StartsWith('[') && Words.IsNumber(number) ? number : bare;
        if (bare.Length is > 0 and <= LongestKey)
        {
            _ids.Insert(_ids.FindLastIndex(known => known.Rank <= rank) + 1, (rank, bare.ToString()));
        }
    }

    private string Read((TextRange Range, bool IsEscaped) text) =>
        text.IsEscaped ? LooseJson.Unescape(prompt.Read(text.Range)) : prompt.Read(text.Range);
}
