namespace Citations.Core.Reporting;

/// <summary>What passed through unread in one exchange.</summary>
internal sealed class UnreadCounts
{
    private readonly Dictionary<UnreadReason, int> _counts = [];

    public IReadOnlyDictionary<UnreadReason, int> ByReason => _counts;

    /// <summary>The first fault in the gateway's own code.</summary>
    public Exception? Fault { get; private set; }

    /// <summary>Whether so much passed unread that the response's ending may have been in it.</summary>
    public bool MayHideEnding => !_counts.Keys.All(LeavesTheRestRead);

    public void Count(UnreadReason reason, int count = 1)
    {
        if (count > 0)
        {
            _counts[reason] = _counts.GetValueOrDefault(reason) + count;
        }
    }

    public void CountOnce(UnreadReason reason) => _counts.TryAdd(reason, 1);

    public void NoteFault(Exception fault)
    {
        Fault ??= fault;
        Count(UnreadReason.Fault);
    }

    private static bool LeavesTheRestRead(UnreadReason reason) =>
        reason is UnreadReason.MalformedJson or UnreadReason.UnknownEvent or UnreadReason.RequestTooLarge
            or UnreadReason.UnknownMarker or UnreadReason.UnmatchedMarker or UnreadReason.UnknownCitation;
}
