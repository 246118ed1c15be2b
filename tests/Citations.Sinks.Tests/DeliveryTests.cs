using System.Collections.Concurrent;
using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;
using Microsoft.Extensions.Time.Testing;

namespace Citations.Sinks.Tests;

public class DeliveryTests
{
    private readonly FakeTimeProvider _time = new(SampleRecords.Noon);

    [Fact]
    public async Task Sink_that_never_answers_delays_only_itself()
    {
        using var fixture = new JournalFixture();
        var (healthy, hung) = (new ScriptedSink(), new ScriptedSink(_ => new TaskCompletionSource().Task));
        await using var first = new SinkDelivery(fixture.Journal, "hung", hung, new() { Timeout = TimeSpan.FromMilliseconds(50) });
        await using var second = new SinkDelivery(fixture.Journal, "healthy", healthy);

        await fixture.AddAsync(Enumerable.Range(0, 1000).Select(SampleRecords.Numbered));

        Assert.True(await second.DrainAsync(default));
        Assert.Equal(1000, healthy.Stored.Count);
        await Eventually.True(() => first.Status.Failures >= 2);
        Assert.Equal((1000, 0, 0), (first.Status.Backlog, first.Status.Delivered, fixture.Journal.Queued));
        Assert.False(await first.DrainAsync(new(canceled: true)));
    }

    [Fact]
    public async Task Retry_after_is_waited_out_in_full()
    {
        using var fixture = new JournalFixture(new() { Time = _time });
        ConcurrentQueue<DateTimeOffset> attempts = [];
        var sink = new ScriptedSink(_ =>
        {
            attempts.Enqueue(_time.GetUtcNow());
            return attempts.Count == 1 ? throw new SinkBusyException("later", TimeSpan.FromMinutes(2)) : Task.CompletedTask;
        });
        await using var delivery = new SinkDelivery(fixture.Journal, "busy", sink, new() { Timeout = TimeSpan.FromHours(1) });

        await fixture.AddAsync(SampleRecords.Numbered(0));
        await Eventually.True(() => Advance(TimeSpan.FromSeconds(5)) && !sink.Stored.IsEmpty);

        Assert.InRange(attempts.Last() - attempts.First(), TimeSpan.FromMinutes(2), TimeSpan.MaxValue);
    }

    [Fact]
    public async Task Breaker_spares_a_dead_sink_and_lets_it_recover()
    {
        using var fixture = new JournalFixture(new() { Time = _time });
        ConcurrentQueue<DateTimeOffset> attempts = [];
        var sink = new ScriptedSink(_ =>
        {
            attempts.Enqueue(_time.GetUtcNow());
            return attempts.Count < 9 ? throw new IOException() : Task.CompletedTask;
        });
        await using var delivery = new SinkDelivery(fixture.Journal, "dead", sink, new() { MaxBackoff = TimeSpan.FromMilliseconds(10) });

        await fixture.AddAsync(SampleRecords.Numbered(0));
        await Eventually.True(() => Advance(TimeSpan.FromMilliseconds(20)) && delivery.Status is { Backlog: 0, IsFailing: false });

        Assert.All(attempts.Zip(attempts.Skip(1)).Skip(5), pair => Assert.InRange(pair.Second - pair.First, TimeSpan.FromMilliseconds(500), TimeSpan.MaxValue));
        Assert.Equal((8, 1), (delivery.Status.Failures, delivery.Status.Delivered));
    }

    [Fact]
    public async Task Retention_takes_old_records_but_waits_for_the_slowest_sink()
    {
        using var fixture = new JournalFixture(new() { Time = _time, Retention = TimeSpan.FromSeconds(100) });
        var opened = new TaskCompletionSource();
        await using var delivery = new SinkDelivery(fixture.Journal, "slow", new ScriptedSink(_ => opened.Task), new() { Timeout = TimeSpan.FromDays(1) });
        await fixture.AddAsync(Enumerable.Range(0, 2500).Select(SampleRecords.Numbered));
        fixture.Journal.Append(new ExchangeSummary { Id = "x", StartedAt = SampleRecords.Noon, EndedAt = SampleRecords.Noon, Outcome = default });
        Assert.Single(await fixture.QueryAsync(new() { Search = "number 7" }));
        _time.Advance(TimeSpan.FromSeconds(2590));

        await fixture.Journal.Upkeep.PruneAsync();
        Assert.Equal(2500, (await fixture.QueryAsync(new() { Limit = 5000 })).Count);
        opened.SetResult();
        await delivery.DrainAsync(default);
        await fixture.Journal.Upkeep.PruneAsync();

        Assert.Equal(Enumerable.Range(2491, 9).Select(SampleRecords.Numbered), await fixture.QueryAsync(new() { Search = "claim", OldestFirst = true }));
        Assert.Null(await fixture.Store.FindExchangeAsync("x", default));
        using var connection = fixture.Connect();
        Assert.Equal(9, connection.Scalar("SELECT count(*) FROM citation_words WHERE citation_words MATCH 'claim'"));
    }

    [Fact]
    public async Task Idle_journal_indexes_every_record_and_passage_without_being_asked()
    {
        using var fixture = new JournalFixture();
        await fixture.AddAsync(Enumerable.Range(0, 350).Select(number => SampleRecords.Numbered(number) with { CitedText = $"okapi {number} {new string('x', 500)}" }));
        using var connection = fixture.Connect();

        await Eventually.True(() => connection.Scalar("SELECT count(*) FROM citation_words WHERE citation_words MATCH 'claim'") == 350);

        Assert.Equal(350, connection.Scalar("SELECT count(*) FROM passage_words WHERE passage_words MATCH 'okapi'"));
    }

    [Fact]
    public async Task Size_cap_drops_the_oldest_and_counts_what_a_sink_never_got()
    {
        using var fixture = new JournalFixture(new() { Time = _time, MaxSize = 1 << 20 });
        await using var delivery = new SinkDelivery(fixture.Journal, "dead", new ScriptedSink(_ => throw new IOException()));
        await fixture.AddAsync(Enumerable.Range(0, 3000).Select(number => SampleRecords.Numbered(number) with { CitedText = new('x', 500) }));
        Assert.Single(await fixture.QueryAsync(new() { Search = "number 7" }));

        await fixture.Journal.Upkeep.PruneAsync();

        var kept = await fixture.QueryAsync(new() { Limit = 5000 });
        Assert.InRange(fixture.Journal.Size, 700 << 10, 1 << 20);
        Assert.Equal(("r-002999", kept.Count, 3000 - kept.Count), (kept[0].Id, delivery.Status.Backlog, delivery.Status.Dropped));
    }

    [Fact]
    public async Task Refused_records_do_not_crowd_out_another_sinks_backlog()
    {
        using var fixture = new JournalFixture(new() { MaxSize = 2 << 20 });
        await using var refusing = new SinkDelivery(fixture.Journal, "refusing", ScriptedSink.Refusing(record => record.Marker is not null));
        await using var dead = new SinkDelivery(fixture.Journal, "dead", new ScriptedSink(_ => throw new IOException()));
        await fixture.AddAsync(Enumerable.Range(0, 24).Select(number => SampleRecords.Numbered(number) with { Marker = new('x', 50_000) }));
        await fixture.AddAsync(SampleRecords.Numbered(24));
        await refusing.DrainAsync(default);

        await fixture.Journal.Upkeep.PruneAsync();

        Assert.Equal((25, 0), (dead.Status.Backlog, dead.Status.Dropped));
        await Eventually.True(() => refusing.Status is { Dropped: > 0 } status && status.Dropped + status.SetAside == 24);
    }

    private bool Advance(TimeSpan step)
    {
        _time.Advance(step);
        return true;
    }
}
