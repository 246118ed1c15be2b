namespace Citations.Core.Memory;

/// <summary>Memory that is taken from the budget before it is allocated, and given back all at once. It is thread-safe.</summary>
internal sealed class MemoryLease(MemoryBudget? budget)
{
    private readonly Lock _gate = new();
    private MemoryBudget.Share _share = new(budget);
    private bool _hasEnded;

    public long Bytes { get; private set; }

    /// <summary>Whether the budget has had no room for something.</summary>
    public bool WasRefused { get; private set; }

    public bool TryTake(long bytes)
    {
        lock (_gate)
        {
            // What outlives its exchange is in a cache, which has a bound of its own.
            var fits = _hasEnded || _share.TryCover(Bytes + bytes);
            Bytes += fits ? bytes : 0;
            WasRefused |= !fits;
            return fits;
        }
    }

    public void End()
    {
        lock (_gate)
        {
            _hasEnded = true;
            _share.TryCover(0);
        }
    }
}
