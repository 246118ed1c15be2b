namespace Citations.Core.Memory;

/// <summary>The memory that all exchanges together may hold for inspection. It is thread-safe.</summary>
internal sealed class MemoryBudget(long capacity)
{
    /// <summary>A few large exchanges must not leave the ordinary ones unread, so shares past this size keep an eighth free.</summary>
    private const long LargestOrdinaryShare = 1 << 20;

    private long _used;

    public long Capacity => capacity;

    public long Used => Volatile.Read(ref _used);

    /// <summary>One holder's share. It is taken in steps, so that most calls touch nothing that is shared.</summary>
    internal struct Share(MemoryBudget? budget)
    {
        private const long Step = 16 << 10;

        private long _taken;

        /// <summary>Grows or shrinks the share to cover this much. Returns false, and leaves it as it was, if there is no room.</summary>
        public bool TryCover(long bytes)
        {
            var change = (bytes + Step - 1) / Step * Step - _taken;
            if (budget is null || change == 0)
            {
                return true;
            }

            var room = bytes > LargestOrdinaryShare ? budget.Capacity - budget.Capacity / 8 : budget.Capacity;
            if (Interlocked.Add(ref budget._used, change) > room && change > 0)
            {
                Interlocked.Add(ref budget._used, -change);
                return false;
            }

            _taken += change;
            return true;
        }
    }
}
