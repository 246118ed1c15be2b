using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Tests;

/// <summary>Records that wait for a judge.</summary>
public sealed class ProvisionalTests(PostgresServer postgres) : IDisposable
{
    private static readonly CitationRecord Lexical =
        SampleRecords.Numbered(1) with { Support = SupportResult.Unsure, SupportScore = 0.4, SupportBy = "lexical", BetterReferenceId = "2" };

    private static readonly CitationRecord Judged =
        Lexical with { Support = SupportResult.Supported, SupportScore = 1, SupportBy = "judge", BetterReferenceId = null };

    private readonly JournalFixture _fixture = new();

    public void Dispose() => _fixture.Dispose();

    [Fact]
    public async Task Record_is_queried_at_once_holds_up_no_other_and_reaches_a_sink_once_when_final()
    {
        var sink = new ScriptedSink();
        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", sink);
        var settle = _fixture.Journal.AppendProvisional(Lexical, sinks: null);
        await _fixture.AddAsync(SampleRecords.Numbered(2));
        await delivery.DrainAsync(default);
        Assert.Equal([Lexical], await _fixture.QueryAsync(CitationQuery.Where("support", "unsure") with { Search = "claim" }));
        Assert.Equal([SampleRecords.Numbered(2)], sink.Stored);

        settle(Judged);
        await delivery.DrainAsync(default);
        await _fixture.AddAsync(SampleRecords.Numbered(3));
        await delivery.DrainAsync(default);

        Assert.Equal([SampleRecords.Numbered(2), Judged, SampleRecords.Numbered(3)], sink.Stored);
        Assert.Equal([Judged], await _fixture.QueryAsync(CitationQuery.Where("support", "supported") with { Search = "claim" }));
        Assert.Empty(await _fixture.QueryAsync(CitationQuery.Where("support", "unsure")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Record_that_was_waiting_is_delivered_as_it_is_after_a_restart_or_a_rebuild(bool rebuilds)
    {
        _fixture.Journal.AppendProvisional(Lexical, sinks: null);
        _fixture.Journal.AppendProvisional(Lexical with { Id = "second" }, sinks: null)(Judged with { Id = "second" });
        await using (var earlier = new SinkDelivery(_fixture.Journal, "sink", new ScriptedSink()))
        {
            await earlier.DrainAsync(default);
        }

        _fixture.Reopen(rebuilds ? _ => JournalRebuild.Run(new(_fixture.Folder.Path), TimeProvider.System) : null);
        var sink = new ScriptedSink();
        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", sink);
        await delivery.DrainAsync(default);

        Assert.Equal([Lexical], sink.Stored);
        Assert.Equal([Judged with { Id = "second" }], await _fixture.QueryAsync(CitationQuery.Where("support", "supported")));
    }

    [Fact]
    public async Task Erased_record_does_not_come_back_with_the_judges_answer()
    {
        var settle = _fixture.Journal.AppendProvisional(Lexical, sinks: null);

        await _fixture.Store.EraseAsync(CitationQuery.Where("id", Lexical.Id), default);
        settle(Judged);

        Assert.Empty(await _fixture.QueryAsync());
    }

    [Fact]
    public async Task Retention_leaves_a_record_until_its_turn_has_come()
    {
        var (old, sink) = (DateTimeOffset.UnixEpoch, new ScriptedSink());
        var settle = _fixture.Journal.AppendProvisional(Lexical with { CreatedAt = old }, sinks: null);
        await using (var earlier = new SinkDelivery(_fixture.Journal, "sink", sink))
        {
            await earlier.DrainAsync(default);
        }

        await _fixture.Journal.Upkeep.PruneAsync();
        settle(Judged);
        await _fixture.Journal.FlushAsync();
        await _fixture.Journal.Upkeep.PruneAsync();
        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", sink);
        await delivery.DrainAsync(default);
        await _fixture.Journal.Upkeep.PruneAsync();

        Assert.Equal([Judged with { CreatedAt = old }], sink.Stored);
        Assert.Empty(await _fixture.QueryAsync());
    }

    [Fact]
    public async Task Judged_record_that_a_sink_refuses_is_set_aside()
    {
        _fixture.Journal.AppendProvisional(Lexical, sinks: null)(Judged);
        await _fixture.AddAsync(SampleRecords.Numbered(2));

        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", ScriptedSink.Refusing(record => record.Id == Judged.Id));
        await delivery.DrainAsync(default);

        Assert.Equal(Judged, Assert.Single(new SetAsideRecords(_fixture.Journal, "sink").ReadDue(10, includesUncertain: true)).Record);
    }

    [Fact]
    public async Task PostgreSQL_that_answers_queries_has_the_record_at_once_and_then_the_judges_answer()
    {
        _fixture.Journal.AppendProvisional(Lexical with { Id = "early" }, sinks: null)(Judged with { Id = "early" });
        var settle = _fixture.Journal.AppendProvisional(Lexical, sinks: null);
        await using var sinks = await _fixture.StartSinkAsync("type=postgres", "query=true", $"connectionString={await postgres.CreateDatabaseAsync()}");
        async Task<IEnumerable<CitationRecord>> StoredAsync()
        {
            await sinks.DrainAsync(default);
            return (await sinks.Store.QueryAsync(new(), default)).Select(stored => stored.Record);
        }

        Assert.Equal([Lexical, Judged with { Id = "early" }], await StoredAsync());
        settle(Judged);
        Assert.Equal([Judged, Judged with { Id = "early" }], await StoredAsync());
    }
}
