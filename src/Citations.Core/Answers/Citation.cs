using Citations.Core.Sources;

namespace Citations.Core.Answers;

/// <summary>One source at one place in an answer, from when it is first seen until it is recorded. Ranges are into the upstream's text.</summary>
internal sealed class Citation(AnswerPart part, string type, Source source)
{
    public AnswerPart Part => part;

    public string Type { get; private set; } = type;

    public Source Source { get; set; } = source;

    /// <summary>Whether the exchange describes the source, and not only names it.</summary>
    public bool IsKnown { get; set; } = true;

    public Quote Quote { get; set; } = Quote.None;

    public string? Locator { get; init; }

    /// <summary>The verdict, or null while it depends on the rest of the response.</summary>
    public Check? Check { get; set; }

    public TextRange? Marker { get; init; }

    public TextRange? Claim { get; set; }

    public NativeCitation? Native { get; private set; }

    public int? Number { get; set; }

    /// <summary>Whether it has no source to show, and yet is not known to be wrong. It must not vanish.</summary>
    public bool IsUnidentified => Number is null && Check is not { IsWrong: true };

    /// <summary>Whether only a later annotation could add to it, and none is expected.</summary>
    public bool IsFinal { get; set; }

    public bool IsRecorded { get; set; }

    /// <summary>Where it is among the response's citations.</summary>
    public int Position { get; set; }

    public static Citation From(AnswerPart part, NativeCitation native, TextRange? marker = null)
    {
        var citation = new Citation(part, native.Type, new()) { Marker = marker };
        citation.Adopt(native);
        return citation;
    }

    /// <summary>Takes on what the provider's own citation says. A marker and the annotation that covers it are one citation.</summary>
    public void Adopt(NativeCitation native)
    {
        Native = native;
        if (IsFinal)
        {
            return;
        }

        // xAI puts the marker's number where the title goes.
        var title = native.Source.Title == $"{Source.Number}" ? null : native.Source.Title;
        Source = native.Source with
        {
            Id = Source.Id ?? native.Source.Id,
            IsCitedByTitle = Source.IsCitedByTitle,
            Title = title ?? Source.Title,
            Number = Source.Number ?? native.Source.Number,
        };
        (Type, Quote, Check, IsKnown, IsFinal) = (native.Type, native.Quote, native.Check, native.IsKnown, true);
    }
}
