namespace Citations.Core.Answers;

/// <summary>A provider's span and the sources that it cites there. Every repeat of it in a snapshot leads back to this one.</summary>
internal sealed class Annotation(AnswerPart part, NativeSpan span, NativeCitation native)
{
    public NativeSpan Span => span;

    public NativeCitation Native => native;

    /// <summary>False while the text that it points at has not arrived.</summary>
    public bool IsPlaced { get; set; }

    /// <summary>Null if it is not placed yet, or does not fit the text.</summary>
    public LocatedSpan? Located { get; set; }

    /// <summary>In <c>annotate</c> the marker that it covers is gone, so it covers this claim instead, as ours do.</summary>
    public TextRange? Claim { get; set; }

    /// <summary>Two passages of one source are two citations, even at the same place.</summary>
    public (string?, string?, string?, NativeSpan) Key => (native.Source.Key, native.Source.Id, native.Quote.Text, span);

    /// <summary>Where it is in the delivered text, in the provider's own unit. Null if it should stay as it is.</summary>
    public TextRange? Moved =>
        part.Delivered.IsEdited && Located is var (range, unit) ? part.Delivered.Measure(Deliver(range), unit) : null;

    /// <summary>A span that cites nothing, and only has to move with the text.</summary>
    public static Annotation WithoutSource(AnswerPart part, NativeSpan span) => new(part, span, new("", new(), ""))
    {
        IsPlaced = part.IsClosed || !part.Delivered.IsHolding,
        Located = SpanLocator.Locate(part.Raw, span, isMarker: _ => false),
    };

    /// <summary>Keeps its own copy of its words equal to the delivered text at its offsets.</summary>
    public void RewriteWords(JsonSlice words, JsonEdit edit)
    {
        if (!words.IsString || Located is not var (range, _))
        {
            return;
        }

        var delivered = Deliver(range).In(part.Delivered.Text.Span);
        if (!delivered.SequenceEqual(range.In(part.Raw.Span)))
        {
            edit.ReplaceString(words, delivered);
        }
    }

    private TextRange Deliver(TextRange range) => part.Delivered.Move(range.IsEmpty ? range : Claim ?? range);
}
