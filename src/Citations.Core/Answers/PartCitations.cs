using Citations.Core.Markdown;
using Citations.Core.Markers;
using Citations.Core.Markers.Syntaxes;
using Citations.Core.Requests;
using Citations.Core.Sources;

namespace Citations.Core.Answers;

/// <summary>Turns one part's markers and annotations into citations, and makes one citation of a marker and the annotation that covers it.</summary>
internal sealed class PartCitations(AnswerPart part, PlaceQueue unreleased, AnswerContext context)
{
    private readonly List<Place> _markers = [];
    private readonly List<Marker> _unlistedNumbers = [];
    private readonly Dictionary<(string?, string?, string?, NativeSpan), Annotation> _annotations = [];
    private readonly List<Annotation> _aheadOfText = [];

    public IReadOnlyList<Place> Markers => _markers;

    public void AddMarker(Marker marker)
    {
        if (marker.Targets.Count == 0)
        {
            context.Memory.Retain(32);
            unreleased.Add(new(marker.Range, [], marker));
            return;
        }

        var targets = marker.Targets.Count == 1 ? marker.Targets : [.. marker.Targets.Distinct()];
        var lookups = new Lookup?[targets.Count];
        for (var index = 0; index < lookups.Length; index++)
        {
            lookups[index] = context.Sources.Find(targets[index]);
        }

        if (Array.IndexOf(lookups, null) >= 0)
        {
            // xAI sends its source list in the last chunk.
            _unlistedNumbers.Add(marker);
            context.Memory.Retain(64);
            return;
        }

        var range = marker.Range;
        if (marker is { Around: { } words, IsKept: false })
        {
            // The words stay, so what stands before them goes by itself, and the citation takes the place of the rest.
            unreleased.Add(new(range with { End = words.Start }, [], marker with { Words = "" }));
            range = range with { Start = words.End };
        }

        var place = new Place(range, [], marker) { Claim = marker.Around ?? ClaimBefore(range.Start) };
        for (var index = 0; index < lookups.Length; index++)
        {
            var found = lookups[index]!;
            place.Citations.Add(context.Ledger.Track(new(part, marker.Syntax.Name, found.Source)
            {
                IsKnown = found.IsKnown,
                Quote = found.Quote,
                Check = found.Check,
                Locator = targets[index].Locator,
                Marker = marker.Range,
                Claim = place.Claim,
                Number = marker.IsKept ? found.Source.Number : null,
                IsFinal = marker.IsApps || !context.ExpectsAnnotations || IsFullyDescribed(found),
            }));
        }

        _markers.Insert(CountMarkersBefore(range.Start), place);
        unreleased.Add(place);
    }

    /// <summary>Adds citations that the provider puts between two pieces of the text, where another would write a marker.</summary>
    public void AddAtEndOfText(IEnumerable<NativeCitation> natives)
    {
        var end = part.Raw.Length;
        var place = new Place(new(end, end), [.. natives.Select(native => Track(native))]) { Claim = ClaimBefore(end) };
        place.Citations.ForEach(citation => citation.Claim = place.Claim);
        _markers.Add(place);
        unreleased.Add(place);
    }

    /// <summary>Gives the bracketed numbers that came before the source list another look.</summary>
    public void RetryUnlistedNumbers()
    {
        var markers = _unlistedNumbers.ToList();
        _unlistedNumbers.Clear();
        markers.ForEach(AddMarker);
    }

    /// <summary>Whether a range is in a marker that was read, or in what the provider's own citation covers.</summary>
    public bool IsRead(TextRange range) =>
        (_markers.ElementAtOrDefault(CountMarkersEndedBy(range.Start)) is { } next && (next.Marker?.Range ?? next.Range).Start < range.End)
        || _annotations.Values.Any(annotation => annotation.Located?.Range is { } span && span.Start <= range.End && range.Start <= span.End);

    public Annotation AddAnnotation(NativeCitation native, NativeSpan span, int scanned)
    {
        var annotation = new Annotation(part, span, native);
        if (_annotations.TryAdd(annotation.Key, annotation))
        {
            context.Memory.Retain(2L * native.Json.Length + 256);
            if (part.IsClosed || (scanned > 0 && part.Raw.OffsetOf(scanned, span.Unit) >= span.End))
            {
                PlaceAnnotation(annotation);
            }
            else
            {
                _aheadOfText.Add(annotation);
            }
        }

        return _annotations[annotation.Key];
    }

    /// <summary>Annotations that came before their text wait for the end of it, so that where it was cut cannot matter.</summary>
    public void PlaceWaitingAnnotations()
    {
        _aheadOfText.ForEach(PlaceAnnotation);
        _aheadOfText.Clear();
    }

    /// <summary>The provider has nothing to add to a source of the request's own, unless one of its tools could know the URL.</summary>
    private bool IsFullyDescribed(Lookup found) =>
        found is { IsKnown: true, Source.Id: not null }
        && (found.Source.Url is not null || context.Sources.Outline.Hides != Concealment.HostedTool);

    private int CountMarkersBefore(int position) => _markers.CountBelow(position, static place => place.Range.Start);

    private int CountMarkersEndedBy(int position) => _markers.CountBelow(position + 1, static place => place.Range.End);

    private TextRange? ClaimBefore(int position) =>
        Claims.Before(part.Raw.Span, position, previous: _markers.ElementAtOrDefault(CountMarkersEndedBy(position) - 1));

    private Citation Track(NativeCitation native, TextRange? marker = null) =>
        context.Ledger.Track(Citation.From(part, native, marker));

    private bool IsMarker(TextRange range) =>
        MarkersAt(range).Exists(place => place.Range.End == range.End && (range.IsEmpty || place.Range == range));

    private bool IsHostLink(ReadOnlySpan<char> text) =>
        context.Options.Markers.Syntaxes.Contains(MarkerSyntax.HostLink) && HostLinkSyntax.Read(text).Length == text.Length;

    private void PlaceAnnotation(Annotation annotation)
    {
        annotation.IsPlaced = true;
        annotation.Located = SpanLocator.Locate(part.Raw, annotation.Span, IsMarker);
        if (annotation.Located?.Range is not { } range)
        {
            part.Answer.ShowInFooter(Track(annotation.Native));
            return;
        }

        if (SpanLocator.IsImage(part.Raw.Span, range))
        {
            // It supports no claim, and needs no link to itself.
            context.Sources.Listed.Add(new(annotation.Native.Source, annotation.Native.Type, annotation.Native.Json, Listing.SearchResult));
            return;
        }

        var places = MarkersAt(range);
        bool NamesSource(Citation citation) => citation.Native is null && citation.Source.Key == annotation.Native.Source.Key;
        var place = places.FindLast(place => place.Citations.Exists(NamesSource)) ?? places.LastOrDefault();
        if (place is null || !TryCover(place, annotation, range, IsOnlyMarkers(range, places)))
        {
            AddWithoutMarker(annotation.Native, range);
        }
    }

    /// <summary>The markers that a range overlaps, or that a point touches.</summary>
    private List<Place> MarkersAt(TextRange range)
    {
        const int MostLookedAt = 64;
        var reach = range.IsEmpty ? 1 : 0;
        var end = CountMarkersBefore(range.End + reach);
        var start = CountMarkersEndedBy(range.Start - reach);
        return _markers[Math.Clamp(start, end - MostLookedAt, end)..end].FindAll(place => place.Marker is not { IsApps: true });
    }

    private bool IsOnlyMarkers(TextRange range, List<Place> places)
    {
        var starts = places.Select(place => place.Range.End).Prepend(range.Start);
        var ends = places.Select(place => place.Range.Start).Append(range.End);
        var gaps = starts.Zip(ends, (start, end) => new TextRange(start, end));
        return gaps.All(gap => gap.Length <= 0 || gap.In(part.Raw.Span).Trim(" (),").IsEmpty);
    }

    private bool TryCover(Place place, Annotation annotation, TextRange range, bool isOnlyMarkers)
    {
        var native = annotation.Native;
        var free = place.Citations.Where(citation => citation.Native is null).ToList();
        var covered = free.Find(citation => citation.Source.Key == native.Source.Key)
            ?? free.Find(citation => citation.Source.Url is null && (isOnlyMarkers || !citation.IsKnown))
            ?? (isOnlyMarkers && !range.IsEmpty && place.Citations.Count == 1 ? free.FirstOrDefault() : null);
        if (covered is null && (!isOnlyMarkers || range.IsEmpty))
        {
            return false;
        }

        annotation.Claim = isOnlyMarkers && context.Options.Annotates ? place.Claim : null;
        if (covered is null)
        {
            covered = Track(native, place.Range);
            covered.Claim = place.Claim;
            place.Citations.Add(covered);
        }

        covered.Adopt(native);
        if (unreleased.HasReleased(place.Range.End))
        {
            part.Answer.Revisit(covered);
        }

        return true;
    }

    private void AddWithoutMarker(NativeCitation native, TextRange range)
    {
        var text = part.Raw.Span;
        var isLink = SpanLocator.IsLink(range.In(text));
        var isInLink = isLink || MarkdownLine.EndsInsideLinkTarget(text[..range.End]);
        var canInsert = context.Options.InsertsLinks && !isInLink && !unreleased.HasReleased(range.End);
        range = canInsert ? range with { End = range.Start + range.In(text).TrimEnd("\r\n").Length } : range;

        // A span over a link is the citation's markup, not the words that it supports.
        var citation = Track(native, isLink && IsHostLink(range.In(text)) ? range : null);
        citation.Claim = range.IsEmpty ? ClaimBefore(range.Start)
            : isLink ? ClaimBefore(range.Start) ?? range
            : SpanLocator.LabelOfTarget(text, range) is { } label ? ClaimBefore(label.Start - 1) ?? label
            : range;

        var end = unreleased.EndOfMarkerAround(range.End);
        unreleased.AddOrJoin(new(new(end, end), [citation]) { IsFooterOnly = !canInsert });
    }
}
