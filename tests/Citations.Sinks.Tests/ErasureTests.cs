using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;
using Citations.Sinks.Queries;
using Microsoft.Extensions.Time.Testing;

namespace Citations.Sinks.Tests;

/// <summary>Text that is deleted or pruned cannot be read in any of the journal's files.</summary>
public sealed class ErasureTests : IDisposable
{
    private readonly FakeTimeProvider _time = new(SampleRecords.Noon);
    private readonly JournalFixture _fixture;

    public ErasureTests() => _fixture = new(new() { Time = _time, Retention = TimeSpan.FromDays(1) });

    public void Dispose() => _fixture.Dispose();

    [Fact]
    public async Task No_trace_is_left_by_rounds_of_writing_and_erasing()
    {
        var random = new Random(1);
        List<(CitationRecord Record, string Secret)> stored = [];
        List<string> erased = [];
        for (var round = 0; round < 12; round++)
        {
            var added = Enumerable.Range(300 * round, 300).Select(number => WithSecret(number, random)).ToList();
            await _fixture.AddAsync(added.Select(pair => pair.Record));
            stored.AddRange(added);
            Assert.Single(await _fixture.QueryAsync(new() { Search = added[0].Secret }));
            for (var erasure = 0; erasure < 3; erasure++)
            {
                var model = $"m{random.Next(8)}";
                var count = await _fixture.Store.EraseAsync(CitationQuery.Where("model", model), default);
                erased.AddRange(stored.Where(pair => pair.Record.Model == model).Select(pair => pair.Secret[4..]));
                Assert.Equal(stored.RemoveAll(pair => pair.Record.Model == model), count);
            }
        }

        Assert.True(await _fixture.Journal.Upkeep.ScrubAsync());

        Assert.Empty(_fixture.FilesWith([.. erased]));
        Assert.NotEmpty(_fixture.FilesWith(stored[0].Secret[4..]));
        Assert.Equal(stored.Select(pair => pair.Record), await _fixture.QueryAsync(new() { OldestFirst = true, Limit = 5000 }));
    }

    [Fact]
    public async Task Passage_stays_for_as_long_as_any_record_has_it()
    {
        var passage = "quillwort " + new string('.', 500);
        await _fixture.AddAsync(Enumerable.Range(0, 2).Select(number => SampleRecords.Numbered(number) with { CitedText = passage }));

        await _fixture.Store.EraseAsync(CitationQuery.Where("id", "r-000000"), default);
        Assert.Equal(passage, Assert.Single(await _fixture.QueryAsync(new() { Search = "quillwort" })).CitedText);

        await _fixture.Store.EraseAsync(CitationQuery.Where("id", "r-000001"), default);
        _fixture.Reopen();
        Assert.Empty(_fixture.FilesWith("uillwort"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Set_aside_copy_that_has_outlived_its_record_goes_too(bool byRetention)
    {
        await _fixture.AddAsync(SampleRecords.Numbered(0) with { Title = "quillwort", CreatedAt = SampleRecords.Noon.AddDays(-2) }, SampleRecords.Numbered(1));
        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", ScriptedSink.Refusing(record => record.Title is not null));
        await delivery.DrainAsync(default);
        await _fixture.Journal.Upkeep.PruneAsync();
        Assert.Equal((0, 1), ((await _fixture.QueryAsync(new() { Search = "quillwort" })).Count, delivery.Status.SetAside));

        await Eventually.True(() => _fixture.Journal.Outboxes["sink"].IsIdle);
        _time.Advance(TimeSpan.FromDays(byRetention ? 2 : 0));
        await _fixture.Journal.Upkeep.PruneAsync();
        var erased = await _fixture.Store.EraseAsync(new() { Search = "quillwort" }, default);

        await Eventually.True(_fixture.Journal.Upkeep.ScrubAsync);
        Assert.Equal(byRetention ? 0 : 1, erased);
        Assert.Empty(_fixture.FilesWith("uillwort"));
    }

    [Fact]
    public async Task Copy_that_is_delivered_after_its_record_was_pruned_leaves_no_trace()
    {
        await _fixture.AddAsync(SampleRecords.Numbered(0) with { Title = "quillwort", CreatedAt = SampleRecords.Noon.AddDays(-2) });
        var stored = await _fixture.Store.QueryAsync(new(), default);
        var copies = new SetAsideRecords(_fixture.Journal, "sink");
        await copies.AddAsync(stored[0], "no");
        await _fixture.Journal.Upkeep.PruneAsync();
        await Eventually.True(_fixture.Journal.Upkeep.ScrubAsync);
        Assert.Equal((0, 1), ((await _fixture.QueryAsync()).Count, copies.Count()));

        await copies.SettleAsync(taken: stored, others: [], Resend.WhenAsked);

        await Eventually.True(_fixture.Journal.Upkeep.ScrubAsync);
        Assert.Empty(_fixture.FilesWith("uillwort"));
    }

    [Fact]
    public async Task Batch_that_waits_for_a_dead_sink_loses_what_is_erased()
    {
        using var fixture = new JournalFixture();
        var isDown = true;
        var sink = new ScriptedSink(_ => isDown ? throw new IOException() : Task.CompletedTask);
        await fixture.AddAsync(SampleRecords.Numbered(0), SampleRecords.Numbered(1));
        await using var delivery = new SinkDelivery(fixture.Journal, "sink", sink, new() { MaxBackoff = TimeSpan.FromMilliseconds(20) });
        await Eventually.True(() => delivery.Status.IsFailing);

        await fixture.Store.EraseAsync(CitationQuery.Where("id", "r-000000"), default);
        isDown = false;

        await delivery.DrainAsync(default);
        Assert.Equal([SampleRecords.Numbered(1)], sink.Stored);
    }

    [Fact]
    public async Task Erasing_what_a_sink_already_has_leaves_its_next_batch_alone()
    {
        using var fixture = new JournalFixture();
        var (answer, calls) = (new TaskCompletionSource(), 0);
        var sink = new ScriptedSink(_ => Interlocked.Increment(ref calls) == 1 ? Task.CompletedTask : answer.Task);
        await using var delivery = new SinkDelivery(fixture.Journal, "sink", sink);
        await fixture.AddAsync(SampleRecords.Numbered(0));
        await delivery.DrainAsync(default);
        await fixture.AddAsync(SampleRecords.Numbered(1));
        await Eventually.True(() => calls == 2);

        await fixture.Store.EraseAsync(CitationQuery.Where("id", "r-000000"), default);
        await fixture.Store.EraseAsync(CitationQuery.Where("exchange_id", "no such"), default);
        answer.SetResult();

        await delivery.DrainAsync(default);
        Assert.Equal(2, calls);
    }

    [Fact]
    public async Task Erasure_is_not_called_finished_while_a_reader_keeps_the_text()
    {
        using var fixture = new JournalFixture();
        await fixture.AddAsync(SampleRecords.Numbered(0) with { Title = "quillwort" });
        using var reader = fixture.Connect();
        reader.Execute("BEGIN; SELECT count(*) FROM citations;");
        await fixture.Store.EraseAsync(CitationQuery.Where("id", "r-000000"), default);

        Assert.False(await fixture.Journal.Upkeep.ScrubWithinAsync(TimeSpan.FromMilliseconds(100)));

        var scrubbing = fixture.Journal.Upkeep.ScrubWithinAsync(Eventually.Deadline);
        reader.Execute("COMMIT");
        Assert.True(await scrubbing);
        Assert.Empty(fixture.FilesWith("uillwort"));
    }

    /// <summary>Of many sizes, so that pages are split and merged. The index shares a word's first letters, so only the rest is looked for.</summary>
    private static (CitationRecord Record, string Secret) WithSecret(int number, Random random)
    {
        var secret = random.GetString("ghijklmnopqrstuvwxyz", 16);
        string Text(int longest) => $"{secret} {new string('.', random.Next(longest))} {secret}";
        var native = $$"""{"quote":"{{Text(4000)}}"}""";
        return (SampleRecords.Numbered(number) with { Model = $"m{random.Next(8)}", ClaimText = Text(600), CitedText = Text(6000), Native = native }, secret);
    }
}
