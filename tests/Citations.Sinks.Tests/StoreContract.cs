using Citations.Sinks.Queries;

namespace Citations.Sinks.Tests;

/// <summary>What every store answers, whichever database is behind it.</summary>
public abstract class StoreContract
{
    private static readonly CitationRecord[] Records =
    [
        SampleRecords.Numbered(0) with { Model = "a", SourceSite = "one.test", ClaimText = "The kettle boils", CitedText = "100 °C at sea level" },
        SampleRecords.Numbered(61) with { Model = "b", SourceSite = "one.test", Verdict = Verdict.Mismatch, ClaimText = "東京の人口は多い" },
        SampleRecords.Numbered(62) with { Model = "b", Route = "sales", Title = "Kettle OR \"toaster\" NEAR(x) 50%" },
        SampleRecords.Numbered(200) with { Model = "a", Role = CitationRole.Consulted, Verdict = null, Type = "url_citation" },
    ];

    [Theory]
    [InlineData("", "200 62 61 0")]
    [InlineData("id=r-000061", "61")]
    [InlineData("exchange_id=x-6", "62 61")]
    [InlineData("exchange_id=x-6&q=kettle", "62")]
    [InlineData("route=sales", "62")]
    [InlineData("model=b&verdict=mismatch", "61")]
    [InlineData("model=a&verdict=mismatch", "")]
    [InlineData("role=consulted&type=url_citation", "200")]
    [InlineData("url=https://a.test/0", "0")]
    [InlineData("source_site=one.test&model=b", "61")]
    [InlineData("since=61&until=200", "62 61")]
    [InlineData("since=62", "200 62")]
    [InlineData("since=500", "")]
    [InlineData("until=0", "")]
    [InlineData("q=KETTLE", "62 0")]
    [InlineData("q=sea kettle&model=a&until=30", "0")]
    [InlineData("q=人口", "61")]
    [InlineData("q=\"toaster\" OR", "62")]
    [InlineData("q=boils OR toaster", "")]
    [InlineData("q=NEAR(x", "62")]
    [InlineData("q=*", "")]
    [InlineData("route=' OR 1=1 --", "")]
    [InlineData("route=%", "")]
    public async Task Filters_combine_and_stay_data(string filters, string expected)
    {
        var values = filters.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(filter => filter.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        DateTimeOffset? Time(string name) => int.TryParse(values.GetValueOrDefault(name), out var seconds) ? SampleRecords.Noon.AddSeconds(seconds) : null;
        var store = await StoreWithAsync(Records);

        var found = await store.QueryAsync(new() { Equal = values, Search = values.GetValueOrDefault("q"), Since = Time("since"), Until = Time("until") }, default);

        Assert.Equal(expected, string.Join(' ', found.Select(stored => (stored.Record.CreatedAt - SampleRecords.Noon).TotalSeconds)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Pages_cover_every_record_once(bool oldestFirst)
    {
        var records = Enumerable.Range(0, 25).Select(SampleRecords.Numbered).ToList();
        var store = await StoreWithAsync(records);
        List<StoredRecord> seen = [];

        while (await store.QueryAsync(new() { Limit = 7, OldestFirst = oldestFirst, Cursor = seen.Count == 0 ? null : seen[^1].Position }, default) is { Count: > 0 } page)
        {
            seen.AddRange(page);
        }

        Assert.Equal(oldestFirst ? records : Enumerable.Reverse(records), seen.Select(stored => stored.Record));
    }

    [Fact]
    public async Task Rows_are_handed_over_on_the_thread_pool()
    {
        var store = await StoreWithAsync(Records);

        var onPool = await OwnThread.RunAsync(() => store.TallyAsync(new(), default).Select(_ => Thread.CurrentThread.IsThreadPoolThread).ToListAsync().AsTask());

        Assert.Equal([true, true, true, true], onPool);
    }

    private protected abstract Task<CitationStore> StoreWithAsync(IReadOnlyList<CitationRecord> records);
}

public sealed class JournalStoreTests : StoreContract, IDisposable
{
    private readonly JournalFixture _fixture = new();

    public void Dispose() => _fixture.Dispose();

    private protected override async Task<CitationStore> StoreWithAsync(IReadOnlyList<CitationRecord> records)
    {
        await _fixture.AddAsync(records);
        return _fixture.Store;
    }
}
