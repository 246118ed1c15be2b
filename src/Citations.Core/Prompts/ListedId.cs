using System.Net;
using Citations.Core.SourceLists;
using Citations.Core.Sources;

namespace Citations.Core.Prompts;

/// <summary>The source that an id in a list stands for. Entries with one id are its chunks.</summary>
internal sealed class ListedId(string id, SourceEntry first)
{
    // A request has several of these for each source, and few sources have a second chunk.
    private List<SourceEntry>? _allChunks;
    private Lookup? _whole;
    private string? _letters;

    /// <summary>Whether several lists count their entries from 1, so that the number may be any one's.</summary>
    public bool IsAmbiguous { get; set; }

    public string Id => id;

    public string? Url => first.Url ?? _allChunks?.Select(chunk => chunk.Url).FirstOrDefault(url => url is not null);

    public long Length => _allChunks?.Sum(chunk => (long)chunk.TextLength) ?? first.TextLength;

    public Source Source =>
        new() { Id = id, IsCitedByTitle = IsTitle, Title = first.Title, Url = Url, Number = Words.NumberOf(id) };

    private bool IsTitle => id == first.Title && !first.Ids.Contains(id) && !Words.IsNumber(id);

    private string Text => field ??= _allChunks is null
        ? first.Passage
        : string.Join("\n\n", _allChunks.Select(chunk => chunk.Passage).Distinct());

    private Passage? Passage => Text.Length > 0 ? new(Text.AsMemory()) { Title = first.Title, ReadBeyond = ReadEntries } : null;

    private Lookup Whole => _whole ??= new(
        Source,
        new() { Text = Text.Length > 0 ? Text : null },
        IsAmbiguous ? Check.AmbiguousId : Check.Resolved with { Passage = Passage },
        IsKnown: true);

    public void Add(SourceEntry chunk)
    {
        if ((_allChunks?[^1] ?? first) != chunk)
        {
            (_allChunks ??= [first]).Add(chunk);
        }
    }

    public bool IsSameSourceAs(SourceEntry entry) => (first.Url ?? first.Title) is not null && (first.Url, first.Title) == (entry.Url, entry.Title);

    public Lookup Look(string? quote)
    {
        var pieces = Letters(quote ?? "").Split('…', StringSplitOptions.RemoveEmptyEntries);
        if (pieces.Length == 0 || IsAmbiguous)
        {
            return Whole;
        }

        // Models shorten quotes and change their case and punctuation, and may quote the title.
        var source = _letters ??= Letters($"{Text} {ReadEntries()}").Replace("…", "", StringComparison.Ordinal);
        var isThere = Array.TrueForAll(pieces, piece => source.Contains(piece, StringComparison.Ordinal));
        var check = isThere ? Check.Verified : Check.Mismatch(Text);
        return Whole with { Quote = new() { Text = quote }, Check = check with { Passage = Whole.Check!.Passage } };
    }

    /// <summary>The letters and digits in lower case, the signs inside numbers, and an ellipsis wherever one stands.</summary>
    private static string Letters(string text)
    {
        text = WebUtility.HtmlDecode(text).Replace("...", "…", StringComparison.Ordinal);
        bool IsInNumber(int at) => text[at] == '.' && at > 0 && at + 1 < text.Length && char.IsDigit(text[at - 1]) && char.IsDigit(text[at + 1]);
        var kept = text.Where((character, at) => char.IsLetterOrDigit(character) || character == '…' || IsInNumber(at));
        return string.Concat(kept.Select(char.ToLowerInvariant));
    }

    private string ReadEntries() => string.Join(' ', (_allChunks ?? [first]).Select(chunk => chunk.Quotable));
}
