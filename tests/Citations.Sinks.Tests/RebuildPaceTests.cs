using Citations.Sinks.Journal;
using Microsoft.Extensions.Time.Testing;

namespace Citations.Sinks.Tests;

public class RebuildPaceTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly RebuildPace _pace;

    public RebuildPaceTests() => _pace = new(_time);

    [Fact]
    public void First_rebuild_does_not_wait() => Assert.False(_pace.IsResting);

    [Fact]
    public void Damage_that_comes_straight_back_waits_longer_each_time_up_to_a_limit() =>
        Assert.Equal([10, 40, 160, 640, 2560, 10240, 40960, 40960], Enumerable.Range(0, 8).Select(_ => SecondsOfRestAfterRebuild()));

    [Fact]
    public void Quiet_minute_starts_the_count_again()
    {
        SecondsOfRestAfterRebuild();
        SecondsOfRestAfterRebuild();

        _time.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal(10, SecondsOfRestAfterRebuild());
    }

    [Fact]
    public void Rebuild_that_finds_no_room_is_tried_again_as_soon_as_before() =>
        Assert.Equal([10, 10, 10], Enumerable.Range(0, 3).Select(_ => SecondsOfRestAfterRebuild(hasKeptCopy: false)));

    [Fact]
    public void Slow_rebuild_rests_ten_times_as_long_as_it_took() => Assert.Equal(10 + 300, SecondsOfRestAfterRebuild(seconds: 30));

    private int SecondsOfRestAfterRebuild(int seconds = 0, bool hasKeptCopy = true)
    {
        var started = _time.GetTimestamp();
        _time.Advance(TimeSpan.FromSeconds(seconds));
        _pace.NoteRebuild(started, hasKeptCopy);
        var rested = 0;
        for (; _pace.IsResting; rested++)
        {
            _time.Advance(TimeSpan.FromSeconds(1));
        }

        return rested;
    }
}
