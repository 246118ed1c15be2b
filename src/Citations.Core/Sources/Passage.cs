namespace Citations.Core.Sources;

/// <summary>The words of a source that a claim is compared with: the quote and its surroundings, or else all of the source.</summary>
internal sealed record Passage(ReadOnlyMemory<char> Text)
{
    public const string CutShort = "The passage is only a piece of what the model read.";
    public const string MayBeAnother = "The model may have read more of this source than the gateway can see.";

    private const int Surroundings = 400;

    /// <summary>The model has read it too.</summary>
    public string? Title { get; init; }

    /// <summary>Why it can bear a claim out, but cannot count against one.</summary>
    public string? Doubt
    {
        get => field ?? (Text.Span.TrimEnd() is [.., '…'] or [.., '.', '.', '.'] ? CutShort : null);
        init;
    }

    /// <summary>Gives more text that the model may have taken for the source's, such as its other fields. That can only excuse a claim.</summary>
    public Func<string?>? ReadBeyond { get; init; }

    /// <summary>Null for a source with no text.</summary>
    public static Passage? Of(string? text, string? title = null) =>
        string.IsNullOrWhiteSpace(text) ? null : new(text.AsMemory()) { Title = title };

    /// <summary>A stretch of a text, and about a paragraph on each side of it.</summary>
    public static Passage Around(string text, TextRange quote, string? title)
    {
        var (start, end) = (Math.Max(quote.Start - Surroundings, 0), Math.Min(quote.End + Surroundings, text.Length));

        // Half of a word or a number would be another one.
        start += start > 0 ? text.AsSpan(start..quote.Start).IndexOfAny(' ', '\n', '。') + 1 : 0;
        var lastGap = end < text.Length ? text.AsSpan(quote.End..end).LastIndexOfAny(' ', '\n', '。') : -1;
        end = lastGap >= 0 ? quote.End + lastGap + 1 : end;
        return new(text.AsMemory(start..end)) { Title = title };
    }

    /// <summary>A source that is given as fields. A value stands behind its name, which can be all that says what it is.</summary>
    public static Passage? OfFields(JsonSlice fields) => fields.IsObject
        ? Of(string.Join('\n', fields.Names.Where(name => !name.Is("id") && !name.Is("url")).Select(Line)))
        : Of(fields.String);

    /// <summary>The pieces of a long text that lie around a quote, whole. Their length is about that of the surroundings.</summary>
    public static Range Neighbours(int first, int last, int count, Func<int, int> lengthOf)
    {
        for (var room = Surroundings; first > 0 && room > 0; room -= lengthOf(first) + 1)
        {
            first--;
        }

        for (var room = Surroundings; last < count - 1 && room > 0; room -= lengthOf(last) + 1)
        {
            last++;
        }

        return first..(last + 1);
    }

    private static string Line(JsonSlice name) =>
        name.Is("text") || name.Is("snippet") || name.Is("content") || name.Is("title")
            ? Value(name.Value)
            : $"{name.String}: {Value(name.Value)}";

    private static string Value(JsonSlice value) =>
        value.String ?? (value.IsArray ? string.Join('\n', value.Items.Select(item => item.String ?? item.ToJson())) : value.ToJson());
}

/// <summary>A source that the model was given, whether or not it is cited.</summary>
/// <param name="Source">What it is known by.</param>
/// <param name="Length">Roughly that of its text, which is known without reading it.</param>
/// <param name="Read">Gives all of its text, on any thread.</param>
internal sealed record SuppliedSource(Source Source, long Length, Func<Passage?> Read);
