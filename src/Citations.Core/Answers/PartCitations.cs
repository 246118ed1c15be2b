using Citations.Core.Markers;
using Citations.Core.Sources;
using Citations.Core.Text;

namespace Citations.Core.Answers;

/// <summary>Turns one part's markers and annotations into citations, and makes one citation of a marker and the annotation that covers it.</summary>
internal sealed class PartCitations(AnswerPart part, Transcript transcript)
{
    private readonly List<Place> _markers = [];
    private readonly List<Marker> _unlistedNumbers = [];
    private readonly Dictionary<(string?, int, int), Annotation> _annotations = [];
    private readonly PriorityQueue<Annotation, (int End, int Arrival)> _aheadOfText = new();

    public IReadOnlyList<Place> Markers => _markers;

    public void AddMarker(Marker marker)
    {
        var lookups = marker.Targets.Distinct().Select(target => (target, found: transcript.Lookup.Find(marker.Syntax, target))).ToList();
        if (lookups.Exists(pair => pair.found is null))
        {
            // xAI sends its source list in the last chunk.
            _unlistedNumbers.Add(marker);
            transcript.Retain(64);
            return;
        }

        var place = new Place(marker.Range, [], marker) { Claim = Claims.Before(part.Raw.Span, marker.Range.Start, MarkerBefore(marker.Range.Start)) };
        foreach (var (target, found) in lookups)
        {
            place.Citations.Add(transcript.Track(new(part, MarkerName.Of(marker.Syntax), found!.Source)
            {
                IsKnown = found.IsKnown,
                Quote = found.Quote,
                Check = found.Check,
                Locator = target.Locator,
                Marker = marker.Range,
                Claim = place.Claim,
                IsFinal = !transcript.ExpectsAnnotations || IsFullyDescribed(found),
            }));
        }

        _markers.Insert(CountMarkersBefore(marker.Range.Start), place);
        part.Show(place);
    }

    /// <summary>Gives the bracketed numbers that came before the source list another look.</summary>
    public void RetryUnlistedNumbers()
    {
        var markers = _unlistedNumbers.ToList();
        _unlistedNumbers.Clear();
        markers.ForEach(AddMarker);
    }

    public Annotation AddAnnotation(NativeCitation native, NativeSpan span)
    {
        if (!_annotations.TryGetValue(Annotation.KeyOf(span, native.Source), out var annotation))
        {
            _annotations[Annotation.KeyOf(span, native.Source)] = annotation = new(span, native);
            _aheadOfText.Enqueue(annotation, (span.End, _annotations.Count));
            transcript.Retain(2L * native.Json.Length + 256);
        }

        return annotation;
    }

    /// <summary>Places each annotation whose text has been scanned.</summary>
    public void PlaceAnnotations(int scanned, bool isFinal)
    {
        while (_aheadOfText.TryPeek(out var next, out _) && (isFinal || part.Raw.OffsetOf(scanned, next.Span.Unit) >= next.Span.End))
        {
            PlaceAnnotation(_aheadOfText.Dequeue());
        }
    }

    // The provider has nothing to add to the request's own source, or to a list entry that has its title.
    private static bool IsFullyDescribed(Lookup found) => found is { IsKnown: true, Check: not null, Source: { Id: not null } or { Title: not null } };

    private int CountMarkersBefore(int position) => _markers.CountBelow(position, static place => place.Range.Start);

    private Place? MarkerBefore(int position) => _markers.ElementAtOrDefault(_markers.CountBelow(position + 1, static place => place.Range.End) - 1);

    private void PlaceAnnotation(Annotation annotation)
    {
        annotation.IsPlaced = true;
        annotation.Located = SpanLocator.Locate(part.Raw, annotation.Span, range => MarkerAt(range) is { } place && (place.Range == range || (range.IsEmpty && place.Range.End == range.End)));
        if (annotation.Located?.Range is not { } range)
        {
            part.Answer.ShowInFooter(transcript.Track(Citation.From(part, annotation.Native)));
            return;
        }

        if (MarkerAt(range) is not { } place || !TryCover(place, annotation, range))
        {
            AddWithoutMarker(annotation.Native, range);
        }
    }

    /// <summary>The last marker that a range overlaps, or that a point touches.</summary>
    private Place? MarkerAt(TextRange range) =>
        _markers.ElementAtOrDefault(CountMarkersBefore(range.IsEmpty ? range.End + 1 : range.End) - 1) is { } place && place.Range.End >= range.Start + (range.IsEmpty ? 0 : 1)
            ? place
            : null;

    private bool TryCover(Place place, Annotation annotation, TextRange range)
    {
        var native = annotation.Native;
        var isOnlyTheMarker = place.Range.Contains(range) || range.In(part.Raw.Span).Trim(" ()").SequenceEqual(place.Range.In(part.Raw.Span).Trim(" ()"));
        var free = place.Citations.Where(citation => citation.Native is null).ToList();
        var covered = free.Find(citation => citation.Source.Key == native.Source.Key)
            ?? free.Find(citation => citation.Source.Url is null && (isOnlyTheMarker || !citation.IsKnown))
            ?? (isOnlyTheMarker && !range.IsEmpty && place.Citations.Count == 1 ? free.FirstOrDefault() : null);
        if (covered is null && (!isOnlyTheMarker || range.IsEmpty))
        {
            return false;
        }

        annotation.Covers = isOnlyTheMarker ? place : null;
        if (covered is null)
        {
            covered = transcript.Track(Citation.From(part, native, place.Range));
            covered.Claim = place.Claim;
            place.Citations.Add(covered);
        }

        covered.Adopt(native);
        if (part.HasReleased(place.Range.End))
        {
            part.Answer.Revisit(covered);
        }

        return true;
    }

    private void AddWithoutMarker(NativeCitation native, TextRange range)
    {
        var text = part.Raw.Span;
        var isLink = SpanLocator.IsLink(range.In(text));
        var canInsert = transcript.InsertsLinks && !isLink && !part.HasReleased(range.End) && !MarkdownLine.EndsInsideLinkTarget(text[..range.End]);
        range = canInsert ? range with { End = range.Start + range.In(text).TrimEnd("\r\n").Length } : range;

        // A span over a link is the citation's markup, not the words that it supports.
        var citation = transcript.Track(Citation.From(part, native));
        var sentence = range.IsEmpty || isLink ? Claims.Before(text, range.Start, MarkerBefore(range.Start)) : null;
        citation.Claim = range.IsEmpty ? sentence : sentence ?? range;

        var end = Math.Max(range.End, _markers.ElementAtOrDefault(CountMarkersBefore(range.End) - 1)?.Range.End ?? 0);
        part.Show(new(new(end, end), [citation]) { IsFooterOnly = !canInsert });
    }
}
