using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Tests;

/// <summary>A damaged journal loses only what is on its bad pages.</summary>
public sealed class DamageTests : IDisposable
{
    private const int PageSize = 4096;

    private static readonly List<CitationRecord> Records =
    [
        .. Enumerable.Range(0, 400).Select(number => SampleRecords.Numbered(number) with
        {
            CitedText = $"Passage {number % 7} {new string('.', 9000)}",
            Marker = new('x', number % 50 == 0 ? 10_000 : 10),
        }),
    ];

    private readonly JournalFixture _fixture = new();

    public void Dispose() => _fixture.Dispose();

    [Theory]
    [InlineData("nothing")]
    [InlineData("the header")]
    [InlineData("the root of the table")]
    public async Task Rebuild_loses_nothing_that_is_still_in_the_file(string zeroed)
    {
        await _fixture.AddAsync([.. Records, SampleRecords.Full]);
        var root = _fixture.Journal.Read(connection => connection.Scalar("SELECT rootpage FROM sqlite_schema WHERE name = 'citations'"));
        var before = await _fixture.Store.QueryAsync(new() { Limit = 1000 }, default);

        _fixture.Reopen(path =>
        {
            Change(path, bytes => bytes.AsSpan(zeroed == "the header" ? 0 : (int)(root - 1) * PageSize, zeroed == "nothing" ? 0 : PageSize).Clear());
            _ = zeroed == "nothing" ? JournalRebuild.Run(new(_fixture.Folder.Path), TimeProvider.System) : null;
        });

        await Eventually.True(() => _fixture.Journal.Failure is null);
        var after = await _fixture.Store.QueryAsync(new() { Limit = 1000 }, default);
        Assert.Equal(before.Select(stored => (stored.Position, SampleRecords.Json(stored.Record))), after.Select(stored => (stored.Position, SampleRecords.Json(stored.Record))));
        Assert.Equal(57, (await _fixture.QueryAsync(new() { Search = "passage 3", Since = SampleRecords.Noon, Equal = CitationQuery.Where("route", "support").Equal })).Count(record => record.CitedText![8] == '3'));
        Assert.Single(_fixture.Journal.File.DamagedCopies());
    }

    [Fact]
    public async Task Any_one_page_of_noise_costs_at_most_its_own_records()
    {
        await _fixture.AddAsync(Records);
        _fixture.Journal.Dispose();
        var (whole, random) = (File.ReadAllBytes(_fixture.Journal.File.Path), new Random(1));
        for (var round = 0; round < 25; round++)
        {
            using var folder = new TemporaryFolder();
            var bytes = whole.ToArray();
            var page = bytes.AsSpan(random.Next(whole.Length / PageSize) * PageSize, PageSize);
            random.NextBytes(page[(round % 2)..]);
            folder.Write("journal.db", bytes);

            var rebuilt = JournalRebuild.Run(new(folder.Path), TimeProvider.System);

            Assert.InRange(rebuilt.Records, Records.Count - 40, Records.Count);
            Assert.Empty(new JournalMaintenance(folder.Path).Check().Problems);
            Assert.Equal(bytes, File.ReadAllBytes(rebuilt.KeptPath));
        }
    }

    [Fact]
    public async Task Commits_that_are_only_in_the_log_are_saved()
    {
        await _fixture.AddAsync(Records);
        using var copy = new TemporaryFolder();
        copy.Write("journal.db", new byte[PageSize]);
        File.Copy($"{_fixture.Journal.File.Path}-wal", copy.PathTo("journal.db-wal"));

        Assert.Equal(Records.Count, JournalRebuild.Run(new(copy.Path), TimeProvider.System).Records);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.7)]
    public async Task Truncated_file_is_kept_and_a_sink_gets_the_next_record(double share)
    {
        await _fixture.AddAsync(Records);
        await using (var earlier = new SinkDelivery(_fixture.Journal, "sink", new ScriptedSink()))
        {
            await earlier.DrainAsync(default);
        }

        byte[] truncated = [];
        _fixture.Reopen(path => File.WriteAllBytes(path, truncated = File.ReadAllBytes(path)[..(int)(new FileInfo(path).Length * share)]));
        var sink = new ScriptedSink();
        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", sink);
        await _fixture.AddAsync(SampleRecords.Numbered(999));

        await Eventually.True(() => !sink.Stored.IsEmpty);
        Assert.Equal([SampleRecords.Numbered(999)], sink.Stored);
        Assert.Equal(truncated, File.ReadAllBytes(_fixture.Folder.PathTo(Assert.Single(_fixture.Journal.File.DamagedCopies()))));
        Assert.InRange((await _fixture.QueryAsync(new() { Limit = 1000 })).Count, 1 + Records.Count * share / 2, Records.Count);
    }

    [Fact]
    public async Task Bad_page_does_not_stop_delivery()
    {
        await ZeroAPageOfRecordsAsync(_fixture);
        var sink = new ScriptedSink();

        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", sink);

        await Eventually.True(() => sink.Stored.Contains(Records[^1]));
        Assert.InRange(sink.Stored.Intersect(Records).Count(), Records.Count - 40, Records.Count - 1);
    }

    [Fact]
    public async Task Bad_page_does_not_stop_pruning()
    {
        using var fixture = new JournalFixture(new() { Retention = TimeSpan.FromDays(-365 * 200) });
        await ZeroAPageOfRecordsAsync(fixture);

        await Eventually.True(() => fixture.Journal.Pruned == Records.Count);

        Assert.Empty(await fixture.QueryAsync());
    }

    private static async Task ZeroAPageOfRecordsAsync(JournalFixture fixture)
    {
        await fixture.AddAsync(Records);
        fixture.Reopen(path => Change(path, bytes => bytes.AsSpan(bytes.AsSpan().LastIndexOf("Claim number 222."u8) / PageSize * PageSize, PageSize).Clear()));
    }

    private static void Change(string path, Action<byte[]> change)
    {
        var bytes = File.ReadAllBytes(path);
        change(bytes);
        File.WriteAllBytes(path, bytes);
    }
}
