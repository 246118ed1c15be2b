namespace Citations.Sinks.Queries;

/// <summary>
/// Bounds how many queries run at once, so that the admin port cannot take the proxy's cores.
/// Those that count many records have a line of their own, and do not hold up a page.
/// </summary>
internal static class QueryGates
{
    private const int MostRowsOfAPage = 2000;

    public static SemaphoreSlim Counting { get; } = new(Math.Max(1, Environment.ProcessorCount / 4));

    public static SemaphoreSlim Paging { get; } = new(Math.Max(2, Environment.ProcessorCount / 2));

    public static SemaphoreSlim For(CitationQuery query) =>
        query.Limit > MostRowsOfAPage && !query.Equal.ContainsKey("exchange_id") ? Counting : Paging;
}
