namespace Citations.Sinks.Journal;

/// <summary>
/// Says how soon one rebuild may follow another. An error just after a rebuild is from a reader of the old file,
/// or another rebuild would not help. And each keeps a copy, so damage that keeps coming back must not fill the disk.
/// </summary>
internal sealed class RebuildPace(TimeProvider time)
{
    private const int RestPerRebuild = 10;
    private const int GrowthPerRepeat = 4;
    private const int MostRepeats = 6;

    private static readonly TimeSpan ShortestRest = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Recent = TimeSpan.FromMinutes(1);

    private volatile Rest? _rest;
    private int _repeats;

    /// <summary>Any thread may ask.</summary>
    public bool IsResting => _rest is { } rest && time.GetElapsedTime(rest.Started) < rest.Length;

    /// <param name="started">The timestamp at which the rebuild began.</param>
    /// <param name="hasKeptCopy">Whether it succeeded. One that failed takes no room, so the rest does not grow.</param>
    public void NoteRebuild(long started, bool hasKeptCopy)
    {
        if (hasKeptCopy)
        {
            var isRepeat = _rest is { } last && time.GetElapsedTime(last.Started, started) < last.Length + Recent;
            _repeats = isRepeat ? Math.Min(_repeats + 1, MostRepeats) : 0;
        }

        var length = ShortestRest + time.GetElapsedTime(started) * RestPerRebuild;
        _rest = new(time.GetTimestamp(), length * Math.Pow(GrowthPerRepeat, _repeats));
    }

    private sealed record Rest(long Started, TimeSpan Length);
}
