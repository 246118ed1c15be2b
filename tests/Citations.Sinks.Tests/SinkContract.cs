[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace Citations.Sinks.Tests;

/// <summary>What every sink promises, tried against the real protocol of each.</summary>
public abstract class SinkContract : IDisposable
{
    private static readonly CitationRecord[] Records =
        [SampleRecords.Full, .. Enumerable.Range(1, 24).Select(number => SampleRecords.Numbered(number) with { ExchangeId = SampleRecords.Full.ExchangeId })];

    private protected JournalFixture Fixture { get; } = new();

    public virtual void Dispose()
    {
        Fixture.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Records_arrive_whole_in_order_and_once_across_batches_and_restarts()
    {
        var settings = await SettingsAsync();
        foreach (var some in Records.Chunk(13))
        {
            await Fixture.AddAsync(some);
            await DeliverAsync([.. settings, "batchSize=5"]);
            Fixture.Reopen();
        }

        Assert.Equal(Records.Select(SampleRecords.Json), (await ReceivedAsync()).Select(SampleRecords.Json));
    }

    [Fact]
    public async Task Sink_that_was_down_catches_up_after_a_restart()
    {
        await Fixture.AddAsync(Records);
        await using (var down = await Fixture.StartSinkAsync([.. UnreachableSettings(ScriptedUpstream.DeadPort()), "timeout=1s"]))
        {
            await Eventually.True(() => down.Statuses.Single().IsFailing);
            Assert.Equal(Records.Length, down.Statuses.Single().Backlog);
        }

        Fixture.Reopen();
        await DeliverAsync(await SettingsAsync());

        Assert.Equal(Records.Select(record => record.Id), (await ReceivedAsync()).Select(record => record.Id));
    }

    [Fact]
    public async Task Crash_before_the_cursor_moved_repeats_records_with_the_same_ids()
    {
        var settings = await SettingsAsync();
        await Fixture.AddAsync(Records);
        await DeliverAsync(settings);

        await Fixture.Journal.RunAsync(connection => Journal.SqliteCommands.Execute(connection, "DELETE FROM cursors WHERE kind = 'citations'"));
        await DeliverAsync(settings);

        var received = await ReceivedAsync();
        Assert.Equal(Records.Select(SampleRecords.Json), received.Select(SampleRecords.Json).Distinct());
        Assert.Equal(Records.Length * (IsIdempotent ? 1 : 2), received.Count);
    }

    private protected virtual bool IsIdempotent => false;

    private protected abstract Task<string[]> SettingsAsync();

    private protected abstract string[] UnreachableSettings(int closedPort);

    private protected abstract Task<List<CitationRecord>> ReceivedAsync();

    private protected async Task DeliverAsync(string[] settings)
    {
        await using var sinks = await Fixture.StartSinkAsync(settings);
        await sinks.DrainAsync(default).WaitAsync(Eventually.Deadline);
    }
}
