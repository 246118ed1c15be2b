using Citations.Core.Sources;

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

    public static (string?, int, int) KeyOf(NativeSpan span, Source source) => (source.Key, span.Start, span.End);
}
