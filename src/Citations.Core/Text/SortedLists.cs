namespace Citations.Core.Text;

internal static class SortedLists
{
    /// <summary>How many items have a key below <paramref name="limit"/>, in a list that is sorted by that key.</summary>
    public static int CountBelow<T>(this IReadOnlyList<T> items, int limit, Func<T, int> keyOf)
    {
        var (low, high) = (0, items.Count);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = keyOf(items[middle]) < limit ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
