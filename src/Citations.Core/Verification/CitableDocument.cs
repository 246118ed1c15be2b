using System.Buffers.Text;
using System.Text;
using Citations.Core.Sources;
using Citations.Core.Verification.Pdf;

namespace Citations.Core.Verification;

/// <summary>A document or a search result. Its text is decoded when a citation first needs it, and only then.</summary>
internal sealed class CitableDocument(DocumentFields fields)
{
    private static readonly Check OtherKind = Check.Unchecked("this kind of location does not apply to this kind of source");
    private static readonly Check EncodedText = Check.Unchecked("how the provider counts in a text that is sent as bytes is not documented");
    private static readonly Check FetchedIndex = Check.Unchecked("fetched pages make the documents' indexes uncertain");

    private readonly OffsetIndex _offsets = new();
    private (Range Blocks, Passage? Passage) _lastCited;
    private PdfSource? _pdf;

    public static bool IsOne(JsonSlice block) => block["type"].Is("document") || block["type"].Is("search_result");

    /// <summary>Whether a block's text, or some of it, is not in the request as text.</summary>
    public static bool IsFile(JsonSlice block) => block["source"] is { IsObject: true } origin
        && !origin["type"].Is("text")
        && (!origin["type"].Is("content") || origin["content"].Items.Any(item => !item["text"].IsString));

    /// <summary>Set if it is not documented where this one falls in the count.</summary>
    public Check? IndexDoubt { get; set; }

    public string? Url => fields.Url.NonEmptyString;

    /// <summary>A search result's <c>source</c>.</summary>
    public string? Name => fields.Name.NonEmptyString;

    /// <summary>Whether a quote that does not match it may be in it all the same.</summary>
    public bool IsOpaque => fields.Text.HasValue ? fields.IsEncoded : !fields.Content.Or(fields.Pdf).HasValue;

    private string? Title => fields.Title.NonEmptyString;

    private string Text => field ??= fields.IsEncoded ? Decode(fields.Text.String ?? "") : fields.Text.String ?? "";

    private List<JsonSlice> Blocks =>
        field ??= fields.Content.IsString ? [fields.Content] : [.. fields.Content.Items.Select(item => item["text"])];

    /// <summary>Null for a file.</summary>
    private Passage? Whole => field ??= Passage.Of(fields.Text.HasValue ? Text : Join(.., '\n'), Title);

    /// <summary>A page that a hosted tool brought in, given the tool's result.</summary>
    public static CitableDocument Fetched(JsonSlice result)
    {
        var fields = DocumentFields.Of(result["content"]);
        return new(fields with { Url = fields.Url.Or(result["url"]) }) { IndexDoubt = FetchedIndex };
    }

    public SuppliedSource Supply(Source position) =>
        new(position with { Url = position.Url ?? Url, Title = Title }, fields.Text.Or(fields.Content).Bytes.Length, () => Whole);

    public Check Compare(Quote quote) => quote switch
    {
        _ when fields.IsRemote => Check.Unchecked("the document is a URL or a file id, and the gateway fetches nothing"),
        { StartChar: { } start, EndChar: { } end } when fields.Text.HasValue =>
            CompareCharacters(quote.Text, start, end) is var check && check.IsWrong && fields.IsEncoded ? EncodedText with { Passage = Whole } : check,
        { StartBlock: { } start, EndBlock: { } end } when fields.Content.HasValue => CompareBlocks(quote.Text, start, end),
        { StartPage: { } start, EndPage: { } end } when fields.Pdf.HasValue => (_pdf ??= new(fields.Pdf)).Defer(quote.Text, start, end),
        _ => OtherKind with { Passage = Whole },
    };

    private static string Decode(string base64) => Base64.IsValid(base64) ? Encoding.UTF8.GetString(Convert.FromBase64String(base64)) : "";

    private static Check Judge(string? quote, ReadOnlySpan<char> source, bool matches) =>
        string.IsNullOrWhiteSpace(quote) ? Check.Resolved : matches ? Check.Verified : Check.Mismatch(source);

    // Providers trim quotes, and join sentences with or without a space.
    private static bool SameWords(ReadOnlySpan<char> source, ReadOnlySpan<char> quote)
    {
        for (; ; source = source[1..], quote = quote[1..])
        {
            var common = source.CommonPrefixLength(quote);
            source = source[common..].TrimStart();
            quote = quote[common..].TrimStart();
            if (source.IsEmpty || quote.IsEmpty || source[0] != quote[0])
            {
                return source.IsEmpty && quote.IsEmpty;
            }
        }
    }

    private Check CompareCharacters(string? quote, int start, int end)
    {
        var text = Text;
        Check? check = null;

        // Whether "characters" are code points or UTF-16 units is not documented, so either will do.
        foreach (var unit in new[] { OffsetUnit.CodePoints, OffsetUnit.Utf16 })
        {
            if (check?.IsWrong != false && start <= end && _offsets.IndexOf(text, start, unit) is { } from && _offsets.IndexOf(text, end, unit) is { } to)
            {
                var judged = Judge(quote, text.AsSpan(from..to), SameWords(text.AsSpan(from..to), quote)) with
                {
                    Passage = Passage.Around(text, new(from, to), Title),
                };
                check = judged.IsWrong ? check ?? judged : judged;
            }
        }

        return check ?? OutOfRange($"the document has {_offsets.OffsetOf(text, text.Length, OffsetUnit.CodePoints)} characters");
    }

    private Check CompareBlocks(string? quote, int start, int end)
    {
        // Early versions of the API gave one block as a range with equal ends.
        end = end == start ? end + 1 : end;
        if (start < 0 || end < start || end > Blocks.Count)
        {
            return OutOfRange($"the source has {Blocks.Count} blocks");
        }

        var source = Join(start..end, ' ');
        var check = Judge(quote, source, SameWords(source, quote) || new SqueezedText(source).Contains(quote ?? ""));
        var hasImages = check.IsWrong && Blocks.Exists(text => !text.IsString);
        var around = Passage.Neighbours(start, end - 1, Blocks.Count, index => Blocks[index].Bytes.Length);
        return hasImages
            ? Check.Unchecked("the source has images, which may or may not count as blocks")
            : check with { Passage = PassageOf(around) };
    }

    /// <summary>A long block that is cited again and again takes its memory once.</summary>
    private Passage? PassageOf(Range blocks) =>
        _lastCited.Blocks.Equals(blocks) ? _lastCited.Passage : (_lastCited = (blocks, Passage.Of(Join(blocks, '\n'), Title))).Passage;

    private Check OutOfRange(string detail) => new(Verdict.OutOfRange, detail) { Passage = Whole };

    private string Join(Range blocks, char separator) =>
        string.Join(separator, Blocks[blocks].Select(text => text.String));
}
