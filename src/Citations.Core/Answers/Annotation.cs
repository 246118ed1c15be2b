namespace Citations.Core.Answers;

/// <summary>A provider's span and the sources that it cites there. Every repeat of it in a snapshot leads back to this one.</summary>
internal sealed class Annotation(NativeSpan span, NativeCitation native)
{
    public NativeSpan Span => span;

    public NativeCitation Native => native;

    /// <summary>False while the text that it points at has not arrived.</summary>
    public bool IsPlaced { get; set; }

    /// <summary>Null if it is not placed yet, or does not fit the text.</summary>
    public LocatedSpan? Located { get; set; }

    /// <summary>The marker that it covers, if any.</summary>
    public Place? Covers { get; set; }

    /// <summary>Two passages of one source are two citations, even at the same place.</summary>
    public (string?, string?, string?, NativeSpan) Key => (native.Source.Key, native.Source.Id, native.Quote.Text, span);
}
