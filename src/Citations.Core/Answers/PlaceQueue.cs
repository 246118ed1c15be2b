using Citations.Core.Rewriting;

namespace Citations.Core.Answers;

/// <summary>The places in a part whose text has not been released yet, in the order of their ends.</summary>
internal sealed class PlaceQueue(DeliveredText delivered, Answer answer)
{
    public List<Place> Places { get; } = [];

    public bool HasReleased(int position) => delivered.Released >= Math.Max(position, 1);

    /// <summary>The position itself, or the end of the unreleased marker that it is inside of.</summary>
    public int EndOfMarkerAround(int position) =>
        Places.ElementAtOrDefault(CountEndedBy(position)) is { } next && next.Range.Start < position ? next.Range.End : position;

    /// <summary>Queues a place for when its text is released. If that is too late to edit it, its citations go to the footer.</summary>
    public void Add(Place place)
    {
        var isInTime = place.IsFooterOnly ? !HasReleased(place.Range.End) : place.Range.Start >= delivered.Released;
        if (isInTime || place.Marker is { IsKept: true })
        {
            Places.Insert(CountEndedBy(place.Range.End), place);
        }
        else
        {
            place.Citations.ForEach(answer.ShowInFooter);
        }
    }

    /// <summary>The same for a place with one citation. Several passages of one source are shown there once.</summary>
    public void AddOrJoin(Place place)
    {
        const int MostLookedAt = 16;
        var (end, citation) = (CountEndedBy(place.Range.End), place.Citations[0]);
        var same = Places[Math.Max(0, end - MostLookedAt)..end].Find(other =>
            (other.Range, other.Marker, other.IsFooterOnly) == (place.Range, null, place.IsFooterOnly)
            && other.Citations is [var first, ..] && first.Source.Key == citation.Source.Key);
        if (same is null)
        {
            Add(place);
        }
        else
        {
            same.Citations.Add(citation);
        }
    }

    private int CountEndedBy(int position) => Places.CountBelow(position + 1, static queued => queued.Range.End);
}
