using Citations.Sinks.Queries;

namespace Citations.Sinks.Tests;

/// <summary>What every store answers, whichever database is behind it.</summary>
public abstract class StoreContract
{
    private static readonly string Passage = string.Concat(Enumerable.Repeat("Moss grows by the sea. ", 20));

    private static readonly CitationRecord[] Records =
    [
        SampleRecords.Numbered(0) with { Model = "a", SourceSite = "one.test", ClaimText = "The kettle boils", CitedText = "100 °C at sea level", Labels = Team("a") },
        SampleRecords.Numbered(61) with { Model = "b", SourceSite = "one.test", Verdict = Verdict.Mismatch, ClaimText = "東京の人口は多い", CitedText = Passage },
        SampleRecords.Numbered(62) with { Model = "b", Route = "sales", Title = "Kettle OR \"toaster\" NEAR(x) 50%", CitedText = Passage, Labels = Team("b"), Support = SupportResult.Unsupported, EvidenceText = "Ferns" },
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
    [InlineData("support=unsupported&model=b&q=ferns", "62")]
    [InlineData("support=matches", "")]
    [InlineData("problem=true", "62 61")]
    [InlineData("problem=false", "200 0")]
    [InlineData("wrong=true&q=sea", "61")]
    [InlineData("problem=true&q=kettle&model=b", "62")]
    [InlineData("source=https://a.test/61", "61")]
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
    [InlineData("q=sea", "62 61 0")]
    [InlineData("q=moss kettle", "62")]
    [InlineData("q=moss&exchange_id=x-6&verdict=mismatch", "61")]
    [InlineData("label.team=a", "0")]
    [InlineData("label.team=b&model=a", "")]
    [InlineData("label.$.team'=a", "")]
    [InlineData("q=\"toaster\" OR", "62")]
    [InlineData("q=boils OR toaster", "")]
    [InlineData("q=NEAR(x", "62")]
    [InlineData("q=*", "")]
    [InlineData("route=' OR 1=1 --", "")]
    [InlineData("route=%", "")]
    public async Task Filters_combine_stay_data_and_erase_what_they_find(string filters, string expected)
    {
        var (store, query) = (await StoreWithAsync(Records), QueryOf(filters));

        var found = (await store.QueryAsync(query, default)).ConvertAll(stored => stored.Record);
        var erased = await store.EraseAsync(query, default);

        Assert.Equal(expected, string.Join(' ', found.Select(record => (record.CreatedAt - SampleRecords.Noon).TotalSeconds)));
        Assert.Equal(found.Select(SampleRecords.Json), Records.Where(query.Matches).Reverse().Select(SampleRecords.Json));
        Assert.Equal(found.Count, erased);
        Assert.Equal(
            Records.Where(record => !query.Matches(record)).Select(SampleRecords.Json),
            (await store.QueryAsync(new() { OldestFirst = true }, default)).Select(stored => SampleRecords.Json(stored.Record)));
    }

    [Theory]
    [InlineData("id=r-000061", "x-0 x-6 uncited")]
    [InlineData("q=moss", "x-0 uncited")]
    [InlineData("exchange_id=uncited", "x-0 x-6")]
    [InlineData("label.team=a", "x-6")]
    [InlineData("until=1", "")]
    public async Task Exchange_goes_with_its_last_record_or_if_it_matches_by_itself(string filters, string left)
    {
        var exchange = new ExchangeSummary { Id = "", StartedAt = SampleRecords.Noon, EndedAt = SampleRecords.Noon, Outcome = default };
        ExchangeSummary[] exchanges = [exchange with { Id = "x-0" }, exchange with { Id = "x-6" }, exchange with { Id = "uncited", Labels = Team("a") }];
        var store = await StoreWithAsync(Records, exchanges);

        await store.EraseAsync(QueryOf(filters), default);

        var found = await Task.WhenAll(exchanges.Select(one => store.FindExchangeAsync(one.Id, default)));
        Assert.Equal(left, string.Join(' ', found.OfType<ExchangeSummary>().Select(one => one.Id)));
    }

    [Theory]
    [InlineData("corp example ", 300)]
    [InlineData("a ", 17_000)]
    public async Task Phrase_is_erased_wherever_it_stands_in_a_passage(string filler, int times)
    {
        var lead = string.Concat(Enumerable.Repeat(filler, times));
        CitationRecord With(int number, string words) => SampleRecords.Numbered(number) with { CitedText = lead + words };
        var store = await StoreWithAsync([With(0, "mail bob@corp.example"), With(1, "example corp and bob")]);

        var erased = await store.EraseAsync(new() { Search = "bob@corp.example" }, default);

        Assert.Equal((1, "r-000001"), (erased, Assert.Single(await store.QueryAsync(new(), default)).Record.Id));
    }

    [Fact]
    public async Task Large_records_are_read_a_few_at_a_time()
    {
        var records = Enumerable.Range(0, 12).Select(number => SampleRecords.Numbered(number) with { Marker = new('x', 1 << 20) }).ToList();
        var store = await StoreWithAsync(records);
        await using var reading = store.StreamAsync(new() { OldestFirst = true }, default).GetAsyncEnumerator();
        await reading.MoveNextAsync();

        // What has not been read yet can still be erased.
        await store.EraseAsync(CitationQuery.Where("id", records[5].Id), default);
        List<string> ids = [reading.Current.Record.Id];
        while (await reading.MoveNextAsync())
        {
            ids.Add(reading.Current.Record.Id);
        }

        Assert.Equal(records.Select(record => record.Id).Except([records[5].Id]), ids);
    }

    [Fact]
    public async Task Counting_waits_its_turn_and_holds_up_no_page()
    {
        var (store, everything) = (await StoreWithAsync(Records), new CitationQuery { Limit = 100_000 });
        var gate = QueryGates.For(everything);
        var held = 0;
        for (; held == 0 || gate.CurrentCount > 0; held++)
        {
            await gate.WaitAsync();
        }

        var counting = store.TallyAsync(everything, () => new List<Tally>(), (all, tally) => all.Add(tally), default);
        var page = await store.QueryAsync(new(), default);
        var hasWaited = !counting.IsCompleted;
        gate.Release(held);

        Assert.Equal((4, true, 4), (page.Count, hasWaited, (await counting).Count));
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

        var onPool = await OwnThread.RunAsync(() => store.TallyAsync(new(), () => new List<bool>(), (all, _) => all.Add(Thread.CurrentThread.IsThreadPoolThread), default));

        Assert.Equal([true, true, true, true], onPool);
    }

    private protected abstract Task<CitationStore> StoreWithAsync(IReadOnlyList<CitationRecord> records, params ExchangeSummary[] exchanges);

    private static Dictionary<string, string> Team(string name) => new() { ["team"] = name };

    private static CitationQuery QueryOf(string filters)
    {
        var values = filters.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(filter => filter.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        DateTimeOffset? Time(string name) => int.TryParse(values.GetValueOrDefault(name), out var seconds) ? SampleRecords.Noon.AddSeconds(seconds) : null;
        return new()
        {
            Equal = values.Where(pair => CitationQuery.FilterColumns.Contains(pair.Key)).ToDictionary(),
            Labels = values.Where(pair => pair.Key.StartsWith("label.", StringComparison.Ordinal)).ToDictionary(pair => pair.Key[6..], pair => pair.Value),
            Search = values.GetValueOrDefault("q"),
            Source = values.GetValueOrDefault("source"),
            IsProblem = bool.TryParse(values.GetValueOrDefault("problem"), out var isProblem) ? isProblem : null,
            IsWrong = bool.TryParse(values.GetValueOrDefault("wrong"), out var isWrong) ? isWrong : null,
            Since = Time("since"),
            Until = Time("until"),
        };
    }
}

public sealed class JournalStoreTests : StoreContract, IDisposable
{
    private readonly JournalFixture _fixture = new();

    public void Dispose() => _fixture.Dispose();

    private protected override async Task<CitationStore> StoreWithAsync(IReadOnlyList<CitationRecord> records, params ExchangeSummary[] exchanges)
    {
        Array.ForEach(exchanges, _fixture.Journal.Append);
        await _fixture.AddAsync(records);
        return _fixture.Store;
    }
}
