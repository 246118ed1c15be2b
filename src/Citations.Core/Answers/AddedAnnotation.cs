using Citations.Core.Sources;

namespace Citations.Core.Answers;

/// <summary>A marker that has left the text in <c>annotate</c>, and is to come back in the dialect's own form.</summary>
/// <param name="Citation">The marker's citation.</param>
/// <param name="Url">The source's URL, if it is http or https.</param>
/// <param name="Title">What to show for the source.</param>
/// <param name="Range">The claim in the delivered part, or the marker's place if it has none.</param>
internal sealed record AddedAnnotation(Citation Citation, string? Url, string Title, TextRange Range)
{
    public string Id => Surrogates.Mend(Citation.Source.Id) ?? $"{Number}";

    /// <summary>For a form that needs a URL. A source that has none is named by a URN, which leads nowhere.</summary>
    public string UrlOrUrn => Url ?? $"urn:citation:{Uri.EscapeDataString(Id)}";

    public int Number => Citation.Number ?? 0;

    public string? CitedText => Surrogates.Mend(Citation.Quote.Text);

    public string Words => Range.In(Citation.Part.Delivered.Text.Span).ToString();

    /// <summary>The citations that the reader may see, and that no annotation of the provider's covers.</summary>
    public static List<AddedAnnotation> For(IEnumerable<Place> markers, ResponseSources listed) =>
    [
        .. markers.Where(place => place.Marker is not { IsKept: true })
            .SelectMany(place => place.Citations)
            .Where(citation => citation is { Native: null } and ({ Number: not null } or { IsUnidentified: true }))
            .Select(citation => Describe(citation, listed))
            .DistinctBy(added => (added.Url ?? added.Id, added.Title, added.Range)),
    ];

    public TextRange Span(OffsetUnit unit = OffsetUnit.CodePoints) => Citation.Part.Delivered.Measure(Range, unit);

    private static AddedAnnotation Describe(Citation citation, ResponseSources listed)
    {
        var (source, answer) = (citation.Source, citation.Part.Answer);
        var url = answer.UrlOf(citation) is var any && Source.IsWebUrl(any) ? Surrogates.Mend(any) : null;
        var title = Surrogates.Mend(source.Title ?? listed.Find(source)?.Source.Title ?? source.Id) ?? url ?? $"{citation.Number}";
        var range = citation.Part.Delivered.Move(citation.Claim ?? citation.Marker!.Value);
        return new(citation, url, answer.IsFlagged(citation) ? $"Unverified: {title}" : title, range);
    }
}
