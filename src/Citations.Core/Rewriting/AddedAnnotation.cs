using Citations.Core.Answers;
using Citations.Core.Sources;
using Citations.Core.Text;

namespace Citations.Core.Rewriting;

/// <summary>A marker that has left the text in <c>annotate</c>, and is to come back in the dialect's own form.</summary>
/// <param name="Citation">The marker's citation.</param>
/// <param name="Url">The source's URL, if it is http or https.</param>
/// <param name="Title">What to show for the source.</param>
/// <param name="Range">The claim in the delivered part, or the marker's place if it has none.</param>
internal sealed record AddedAnnotation(Citation Citation, string? Url, string Title, TextRange Range)
{
    public string Id => Surrogates.Mend(Citation.Source.Id) ?? $"{Number}";

    public int Number => Citation.Number ?? 0;

    public string? CitedText => Surrogates.Mend(Citation.Quote.Text);

    public string Words => Range.In(Citation.Part.Delivered.Text.Span).ToString();

    /// <summary>The citations of a closed part that the reader may see, and that no annotation of the provider's covers.</summary>
    public static List<AddedAnnotation> For(AnswerPart part, Transcript transcript) => transcript.Annotates && part.IsEditable
        ? [.. part.Markers.SelectMany(place => place.Citations).Where(citation => citation is { Native: null, Number: not null }).Select(citation => Describe(citation, transcript))
            .DistinctBy(added => (added.Url ?? added.Id, added.Title, added.Range))]
        : [];

    public TextRange Span(OffsetUnit unit = OffsetUnit.CodePoints) => Citation.Part.Delivered.Measure(Range, unit);

    private static AddedAnnotation Describe(Citation citation, Transcript transcript)
    {
        var (source, delivered) = (citation.Source, citation.Part.Delivered);
        var url = citation.Part.Answer.UrlOf(citation) is var any && Source.IsWebUrl(any) ? Surrogates.Mend(any) : null;
        var title = Surrogates.Mend(source.Title ?? transcript.Listed.Find(source)?.Source.Title ?? source.Id) ?? url ?? $"{citation.Number}";
        return new(citation, url, citation.Part.Answer.IsFlagged(citation) ? $"Unverified: {title}" : title, delivered.Move(citation.Claim ?? citation.Marker!.Value));
    }
}
