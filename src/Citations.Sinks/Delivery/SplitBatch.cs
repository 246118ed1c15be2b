namespace Citations.Sinks.Delivery;

/// <summary>A refusal does not say which item is at fault, so a refused batch is sent again in halves.</summary>
/// <param name="trySend">Returns why the sink refused the items, or null if it took them.</param>
/// <param name="patience">How many single items may be refused, with none taken, before the rest are not tried.</param>
internal sealed class SplitBatch<T>(Func<IReadOnlyList<T>, Task<string?>> trySend, int patience = int.MaxValue)
{
    public List<T> Taken { get; } = [];

    public List<(T Item, string Reason)> Refused { get; } = [];

    /// <summary>Null if the sink has refused nothing.</summary>
    public string? LastRefusal { get; private set; }

    public async Task<SplitBatch<T>> SendAsync(IReadOnlyList<T> items)
    {
        var hasGivenUp = LastRefusal is not null && Taken.Count == 0 && Refused.Count >= patience;
        if (items.Count == 0 || hasGivenUp)
        {
            return this;
        }

        if (await trySend(items) is not { } refusal)
        {
            Taken.AddRange(items);
            return this;
        }

        LastRefusal = refusal;
        if (items is [var only])
        {
            Refused.Add((only, refusal));
            return this;
        }

        await SendAsync([.. items.Take(items.Count / 2)]);
        return await SendAsync([.. items.Skip(items.Count / 2)]);
    }
}
