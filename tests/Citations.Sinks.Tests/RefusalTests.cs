using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;
using Microsoft.Extensions.Logging.Abstractions;

namespace Citations.Sinks.Tests;

/// <summary>A broken receiver and a bad record get the same answer, and have to be told apart.</summary>
public sealed class RefusalTests : IDisposable
{
    private static readonly DeliveryOptions Quick = new() { MaxBackoff = TimeSpan.FromMilliseconds(20), BatchSize = 10 };

    private readonly JournalFixture _fixture = new();

    public void Dispose() => _fixture.Dispose();

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 35)]
    [InlineData(3, 1)]
    [InlineData(3, 35)]
    public async Task Sink_that_refuses_everything_gets_it_all_once_it_is_fixed(int before, int during)
    {
        var (isBroken, refusals) = (false, 0);
        var sink = ScriptedSink.Refusing(_ => isBroken && Interlocked.Increment(ref refusals) > 0);
        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", sink, Quick);
        await _fixture.AddAsync(Enumerable.Range(0, before).Select(SampleRecords.Numbered));
        await delivery.DrainAsync(default);
        isBroken = true;
        await _fixture.AddAsync(Enumerable.Range(before, during).Select(SampleRecords.Numbered));
        await Eventually.True(() => refusals > 2 * during);
        Assert.InRange(delivery.Status.SetAside, 0, 1);

        isBroken = false;

        await Eventually.True(() => delivery.Status is { Backlog: 0, SetAside: 0, IsFailing: false });
        Assert.Equal(Enumerable.Range(0, before + during).Select(SampleRecords.Numbered), sink.Stored.OrderBy(record => record.Id));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(39, 39)]
    [InlineData(0, 24)]
    [InlineData(10, 39)]
    public async Task Bad_records_are_set_aside_however_many_come_in_a_row(int first, int last)
    {
        var records = Enumerable.Range(0, 41).Select(SampleRecords.Numbered).ToList();
        var bad = records[first..(last + 1)];
        var sink = ScriptedSink.Refusing(bad.Contains);
        await _fixture.AddAsync(records[..^1]);
        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", sink, Quick);
        await _fixture.AddAsync(records[^1]);

        await Eventually.True(() => delivery.Status is { Backlog: 0, IsFailing: false } status && status.SetAside == bad.Count);

        Assert.Equal(records.Except(bad), sink.Stored.Distinct().OrderBy(record => record.Id));
    }

    [Fact]
    public async Task Record_that_is_refused_while_others_are_taken_waits_to_be_asked_for()
    {
        await _fixture.AddAsync(Enumerable.Range(0, 3).Select(SampleRecords.Numbered));
        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", ScriptedSink.Refusing(record => record.Id == "r-000001"), Quick);

        await Eventually.True(() => _fixture.Journal.Read(connection => connection.Scalar("SELECT count(*) FROM set_aside WHERE resend = $1", Resend.WhenAsked)) == 1);
    }

    [Fact]
    public async Task Good_records_are_found_between_long_runs_of_bad_ones()
    {
        var records = Enumerable.Range(0, 65).Select(SampleRecords.Numbered).ToList();
        var good = records[40..45];
        var pausesBeforeFirst = new TaskCompletionSource<long>();
        var started = new TaskCompletionSource<SinkDelivery>();
        var sink = new ScriptedSink(async batch =>
        {
            if (!batch.All(good.Contains))
            {
                throw new SinkRefusedException("no");
            }

            pausesBeforeFirst.TrySetResult((await started.Task).Status.Failures);
        });
        await _fixture.AddAsync(records);

        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", sink, Quick);
        started.SetResult(delivery);

        await Eventually.True(() => good.TrueForAll(sink.Stored.Contains));
        Assert.InRange(await pausesBeforeFirst.Task, 1, 3);
        Assert.InRange(delivery.Status.SetAside, 40, 60);
        Assert.Equal(good, sink.Stored.Distinct().OrderBy(record => record.Id));
    }

    [Fact]
    public async Task Probe_walks_back_from_the_newest_record_and_sends_each_once()
    {
        List<string> tried = [];
        var sink = ScriptedSink.Refusing(record =>
        {
            tried.Add(record.Id);
            return true;
        });
        await _fixture.AddAsync(Enumerable.Range(0, 3).Select(SampleRecords.Numbered));
        var outbox = new Outbox(_fixture.Journal, "sink", false);
        var probe = new SinkProbe(_fixture.Journal, outbox, new("sink", sink, Quick, TimeProvider.System, NullLogger.Instance));

        Assert.Null(await probe.TryRoundAsync(default));

        Assert.Equal(["r-000002", "r-000001", "r-000000"], tried);
    }

    [Fact]
    public async Task Outage_that_outlasts_retention_loses_not_even_its_first_record()
    {
        using var fixture = new JournalFixture(new() { Retention = TimeSpan.Zero });
        var isBroken = false;
        var sink = ScriptedSink.Refusing(_ => isBroken);
        await using var delivery = new SinkDelivery(fixture.Journal, "sink", sink, Quick);
        foreach (var number in new[] { 0, 1 })
        {
            await fixture.AddAsync(SampleRecords.Numbered(number));
            await delivery.DrainAsync(default);
            isBroken = true;
        }

        await fixture.AddAsync(SampleRecords.Numbered(2));
        await Eventually.True(() => delivery.Status is { IsFailing: true, SetAside: 1 });
        await fixture.Journal.Upkeep.PruneAsync();
        isBroken = false;

        await Eventually.True(() => sink.Stored.Distinct().Count() == 3);
    }
}
