using Citations.Core.Requests;
using Citations.Core.Sources;

namespace Citations.Core.Preparing;

/// <summary>A stretch of one of a document's texts.</summary>
internal readonly record struct Stretch(int Block, TextRange Range);

/// <summary>A <c>document</c> or <c>search_result</c> block in a request to a provider that has no such thing.</summary>
/// <param name="Source">Its index, title and URL.</param>
/// <param name="Texts">The one text of a text document, or else each content block's.</param>
/// <param name="IsText">Whether it is cited by characters, and not by blocks.</param>
/// <param name="Context">Shown to the model, but not citable.</param>
/// <param name="IsCitable">False if the block turns citations off.</param>
internal sealed record PreparedDocument(Source Source, List<string> Texts, bool IsText, string? Context, bool IsCitable)
{
    private static readonly KnownNames Rendered = new("type text source content title url context citations");

    private readonly OffsetIndex _offsets = new();

    /// <exception cref="PreparationException">The block is of a kind that cannot be turned into text.</exception>
    public static PreparedDocument Read(JsonSlice block, string path, int index)
    {
        var (origin, isDocument) = (block["source"], block["type"].Is("document"));
        var isText = isDocument && origin["type"].Is("text");
        if (isDocument && !isText && !origin["type"].Is("content"))
        {
            var found = origin["type"].String is { Length: < 32 } type ? $"has source type \"{type}\"" : "has no source type";
            throw new PreparationException(path, $"this document {found}. Only \"text\" and \"content\" can be made citable for this provider; extract the text first.");
        }

        var source = isDocument
            ? new() { DocumentIndex = index, Url = block["url"].NonEmptyString }
            : Source.Named(origin.NonEmptyString) with { SearchResultIndex = index };
        var (content, name) = isText ? (origin["data"], "source.data") : isDocument ? (origin["content"], "source.content") : (block["content"], "content");
        return new(
            source with { Title = block["title"].NonEmptyString ?? source.Id },
            ReadTexts(content, $"{path}.{name}", isText),
            isText,
            block["context"].NonEmptyString,
            block["citations"]["enabled"].Type != System.Text.Json.JsonTokenType.False);
    }

    /// <summary>The names of a block's fields that its text does not stand for, such as cache marks. Those of its inner blocks move up to it.</summary>
    public static IEnumerable<JsonSlice> OtherFields(JsonSlice block) => block["source"]["content"].Or(block["content"]).Items
        .Append(block)
        .Reverse()
        .SelectMany(part => part.Names)
        .Where(name => !Rendered.Has(name))
        .DistinctBy(name => name.String);

    public string TextOf(Stretch stretch) => stretch.Range.In(Texts[stretch.Block]).ToString();

    public List<Stretch> Whole() => [.. Texts.Select((text, block) => new Stretch(block, new(0, text.Length)))];

    public List<Stretch> Cut(Func<string, List<TextRange>> cut) =>
        [.. Texts.SelectMany((text, block) => cut(text).Select(range => new Stretch(block, range)))];

    /// <summary>Everything from one stretch to another, as Anthropic would cite it.</summary>
    public Quote QuoteOf(Stretch first, Stretch last)
    {
        if (IsText)
        {
            int Offset(int index) => _offsets.OffsetOf(Texts[0], index, OffsetUnit.CodePoints);
            return new() { Text = Texts[0][first.Range.Start..last.Range.End], StartChar = Offset(first.Range.Start), EndChar = Offset(last.Range.End) };
        }

        var pieces = Enumerable.Range(first.Block, last.Block - first.Block + 1)
            .Select(block => Texts[block][(block == first.Block ? first.Range.Start : 0)..(block == last.Block ? last.Range.End : ^0)]);
        return new() { Text = string.Join('\n', pieces), StartBlock = first.Block, EndBlock = last.Block + 1 };
    }

    private static List<string> ReadTexts(JsonSlice content, string path, bool isText)
    {
        if (content.String is { } text)
        {
            return [text];
        }

        if (isText || !content.IsArray || !content.HasChildren)
        {
            throw new PreparationException(path, isText ? "must be a string." : "must be a list of text blocks.");
        }

        string TextOf(JsonSlice item, int index) => item["text"].String
            ?? throw new PreparationException($"{path}[{index}]", "only text blocks can be made citable for this provider.");
        return [.. content.Items.Select(TextOf)];
    }
}

/// <summary>A request that cannot be prepared. <c>Path</c> names the block.</summary>
internal sealed class PreparationException(string path, string cause) : Exception($"{path}: {cause}")
{
    public string Path => path;
}
