using Citations.Sinks.Answers;
using Citations.Sinks.Hosting;
using Citations.Sinks.Journal;
using Citations.Sinks.Queries;
using Npgsql;

namespace Citations.Sinks.Tests;

/// <summary>What every store says of whole answers, whichever database is behind it.</summary>
public abstract class AnswerContract : IAsyncDisposable
{
    private static readonly DateTimeOffset Midnight = SampleRecords.Noon.AddHours(12);
    private static readonly ExchangeSource[] Sources = [new() { ReferenceId = "1", Url = "https://a.test" }, new() { ReferenceId = "2", Title = "Zebra notes" }];

    private protected JournalFixture Fixture { get; } = new();

    private protected SinkSet? Sinks { get; set; }

    public async ValueTask DisposeAsync()
    {
        await (Sinks?.DisposeAsync() ?? default);
        Fixture.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Every_figure_agrees_with_the_rows_behind_it()
    {
        var store = await StartAsync();
        var random = new Random(3);
        for (var number = 0; number < 450; number++)
        {
            // Some end just after midnight, with records from just before it.
            var exchange = Answer($"x{number}") with
            {
                EndedAt = Midnight.AddSeconds(random.Next(-3, 3)),
                Model = $"m{random.Next(2)}",
                Labels = new Dictionary<string, string> { ["p"] = random.GetItems(["v1", "v\"1,[é*", "v"], 1)[0], ["user"] = $"u{number}" },
            };
            Add(exchange, [.. random.GetItems([Verdict.Resolved, Verdict.Unchecked, Verdict.Mismatch, Verdict.UnknownSource], random.Next(4))
                .Select(verdict => (verdict, random.Next(3) == 0 ? SupportResult.Unsupported : SupportResult.Matches))]);
        }

        Fixture.Journal.Append(SampleRecords.Numbered(1) with { Model = "m0", Verdict = Verdict.Mismatch, Url = "https://a.test" }, sinks: null);
        await CountAsync(store);

        foreach (var (by, groups) in new[] { ("model", 2), ("day", 2), ("label.p", 3) })
        {
            var rows = await store.CompareAsync(new(), by, default);
            Assert.Equal((groups, 450), (rows.Count, rows.Sum(row => row.Answers)));
            foreach (var row in rows)
            {
                var records = Scope(by, row.Key);
                var answers = ExchangeQuery.For(records);
                QualityRow behind = new(
                    row.Key,
                    (await ListAsync(store, answers)).Count,
                    (await ListAsync(store, answers with { HasSources = true })).Count,
                    (await ListAsync(store, answers with { Cites = true })).Count,
                    (await ListAsync(store, answers with { HasProblem = true })).Count,
                    (await store.QueryAsync(records, default)).Count,
                    (await store.QueryAsync(records with { IsWrong = true }, default)).Count,
                    (await store.QueryAsync(records, default)).Count(stored => stored.Record.Support == SupportResult.Unsupported),
                    (await store.QueryAsync(records, default)).Count(stored => stored.Record.Verdict == Verdict.Unchecked));
                Assert.Equal(behind, row);
                Assert.True(row.Wrong > 0 && row.AnswersCited < row.Answers);
            }
        }

        var cited = new CitationQuery { Answers = new(), Source = "https://a.test", Limit = 9999 };
        Assert.Equal(
            [(450, (await store.QueryAsync(cited, default)).Count, (await store.QueryAsync(cited with { IsWrong = true }, default)).Count), (450, 0, 0)],
            (await RankAsync(store)).Select(source => (source.Supplied, source.Cited, source.Wrong)));
        Assert.Equal("Zebra notes", Assert.Single(await RankAsync(store, isCited: false)).Title);
    }

    [Fact]
    public async Task Counts_follow_a_judges_answer_and_an_erasure()
    {
        var store = await StartAsync();
        var waiting = Record(Answer("x"), 9, Verdict.Resolved, SupportResult.Unsure) with { SupportBy = "lexical" };
        var settle = Fixture.Journal.AppendProvisional(waiting, sinks: null);
        Add(Answer("x"), (Verdict.Mismatch, SupportResult.Unsupported));
        async Task<AnswerCounts> CountsAsync() => Assert.Single(await ListAsync(await CountAsync(store), new())).Counts;

        Assert.Equal(new(2, 1, 1, 0, 1), await CountsAsync());
        settle(waiting with { Support = SupportResult.Unsupported, SupportBy = "judge" });
        Assert.Equal(new(2, 1, 2, 0, 2), await CountsAsync());
        await EraseAsync(CitationQuery.Where("id", "x-0"));
        Assert.Equal(new(1, 0, 1, 0, 1), await CountsAsync());
    }

    [Theory]
    [InlineData("q", "okapi")]
    [InlineData("q", "zebra")]
    [InlineData("id", "a-0")]
    [InlineData("q", "unused.test")]
    [InlineData("q", "jo@corp.example")]
    [InlineData("url", "https://unused.test")]
    public async Task Erasure_takes_the_transcript_with_it(string filter, string value)
    {
        var store = await StartAsync();
        ExchangeSource[] sources = [.. Sources, new() { Url = "https://unused.test" }];
        var answer = string.Concat(Enumerable.Repeat("An example for corp and jo. ", 300)) + "Write to jo@corp.example.";
        var exchange = Answer("a") with { Question = "Is the okapi shy?", Answer = answer, Sources = sources };
        Add(exchange, (Verdict.Resolved, default), (Verdict.Resolved, default));
        Add(Answer("b") with { Question = "Is the gnu?", Answer = "An example for corp and jo.", Sources = [Sources[0]] }, (Verdict.Resolved, default));
        await (Sinks?.DrainAsync(default) ?? Task.CompletedTask);

        await EraseAsync(filter == "q" ? new() { Search = value } : CitationQuery.Where(filter, value));

        Assert.Equal("b", Assert.Single(await ListAsync(await CountAsync(store), new()), answer => answer.Exchange.Question is not null).Exchange.Id);
        Assert.Empty(await ListAsync(store, new() { Search = "okapi" }));
        Assert.Equal("https://a.test", Assert.Single(await RankAsync(store)).Url);
        Assert.Empty(Fixture.FilesWith("okapi", "Zebra", "zebra", "unused.test"));
    }

    [Fact]
    public async Task Answers_that_were_only_given_an_erased_source_are_still_counted()
    {
        var store = await StartAsync();
        Add(Answer("a") with { Question = "Why?" }, (Verdict.Resolved, default));
        Add(Answer("b") with { Question = "Why?" });
        await CountAsync(store);

        await EraseAsync(new() { Source = "Zebra notes" });

        var left = await ListAsync(await CountAsync(store), new());
        Assert.Equal([("b", null, 0), ("a", null, 1)], left.Select(row => (row.Exchange.Id, row.Exchange.Question, row.Counts.Citations)));
    }

    [Fact]
    public async Task Labels_that_most_answers_have_are_offered_first()
    {
        var store = await StartAsync();
        foreach (var number in Enumerable.Range(0, 60))
        {
            Add(Answer($"x{number}") with { Labels = new Dictionary<string, string> { [$"a{number}"] = "1", ["user"] = "u" } });
        }

        var labels = (await FilterValues.ReadAsync(await CountAsync(store), default)).Labels;

        Assert.Equal(("user", 50), (labels.Keys.First(), labels.Count));
    }

    [Fact]
    public async Task Exchange_without_a_transcript_is_found_by_its_claims_and_outlives_one_of_them()
    {
        var store = await StartAsync();
        Add(Answer("a"), (Verdict.Resolved, default), (Verdict.Resolved, default));

        var found = Assert.Single(await ListAsync(await CountAsync(store), new() { Search = "claim1 zebra" }));
        await EraseAsync(new() { Search = "claim1" });

        Assert.Equal("claim0", found.FirstClaim);
        Assert.Equal(1, Assert.Single(await ListAsync(await CountAsync(store), new())).Counts.Citations);
        Assert.Empty(await ListAsync(store, new() { Search = "claim1" }));
    }

    [Fact]
    public async Task Details_come_back_whole_and_their_values_are_offered()
    {
        var store = await StartAsync();
        var exchange = Answer("a") with { Question = "'); 日本😀", Answer = "\"A\"\r\n", Labels = new Dictionary<string, string> { ["p"] = "v1" } };
        Add(exchange);
        await CountAsync(store);

        var (stored, values) = (await store.FindExchangeAsync("a", default), await FilterValues.ReadAsync(store, default));

        Assert.Equal((exchange.Question, exchange.Answer), (stored!.Question, stored.Answer));
        Assert.Equal(Sources, stored.Sources!);
        Assert.Equal(["r", "m", "v1"], [.. values.Routes, .. values.Models, .. values.Labels["p"]]);
    }

    private protected static ExchangeSummary Answer(string id) => new()
    {
        Id = id,
        StartedAt = Midnight.AddMinutes(-1),
        EndedAt = Midnight,
        Outcome = ExchangeOutcome.Completed,
        Route = "r",
        Model = "m",
        Sources = Sources,
    };

    private protected async Task<CitationStore> CountAsync(CitationStore store)
    {
        await (Sinks?.DrainAsync(default) ?? Task.CompletedTask);
        await Eventually.True(() => store.TryCountAsync(default));
        return store;
    }

    /// <summary>In small pages, so that the cursor is tried on equal times.</summary>
    private protected static async Task<List<ListedAnswer>> ListAsync(CitationStore store, ExchangeQuery query)
    {
        List<ListedAnswer> all = [];
        while (await store.ListAnswersAsync(query, all is [.., var last] ? new(last.Exchange.EndedAt, last.Exchange.Id) : null, 70, default) is [_, ..] page)
        {
            all.AddRange(page);
        }

        return all;
    }

    private protected abstract Task<CitationStore> StartAsync();

    private protected void Add(ExchangeSummary exchange, params (Verdict Verdict, SupportResult Support)[] citations)
    {
        foreach (var (index, (verdict, support)) in citations.Index())
        {
            Fixture.Journal.Append(Record(exchange, index, verdict, support), sinks: null);
        }

        Fixture.Journal.Append(exchange);
    }

    private static CitationRecord Record(ExchangeSummary exchange, int index, Verdict verdict, SupportResult support) => SampleRecords.Numbered(0) with
    {
        Id = $"{exchange.Id}-{index}",
        CreatedAt = exchange.EndedAt.AddSeconds(-2),
        ExchangeId = exchange.Id,
        Model = exchange.Model,
        Labels = exchange.Labels,
        Url = "https://a.test",
        ClaimText = $"claim{index}",
        ClaimStart = index,
        Verdict = verdict,
        Support = support,
    };

    private static CitationQuery Scope(string by, string key)
    {
        var day = by == "day" ? DateTimeOffset.Parse($"{key}T00:00Z", System.Globalization.CultureInfo.InvariantCulture) : (DateTimeOffset?)null;
        var query = by == "model" ? CitationQuery.Where(by, key) : by == "day" ? new() : new() { Labels = new Dictionary<string, string> { ["p"] = key } };
        return query with { Since = day, Until = day?.AddDays(1), Answers = new(), Limit = 9999 };
    }

    private static async Task<List<SourceRow>> RankAsync(CitationStore store, bool? isCited = null)
    {
        var ranking = await SourceRanking.ReadAsync(store, new(), default);
        return await ranking.DescribeAsync(store, ranking.Rank(SourceOrder.Cited, isCited), default);
    }

    private protected async Task EraseAsync(CitationQuery query)
    {
        Sinks ??= new(Fixture.Journal, Microsoft.Extensions.Logging.Abstractions.NullLoggerFactory.Instance);
        Assert.True((await Sinks.EraseAsync(query, default)).IsOverwritten);
    }
}

public sealed class JournalAnswerTests : AnswerContract
{
    [Fact]
    public async Task Transcript_follows_retention()
    {
        Add(Answer("a") with { EndedAt = DateTimeOffset.UnixEpoch, Question = "Is the okapi shy?" }, (Verdict.Resolved, default));
        await CountAsync(Fixture.Store);

        await Fixture.Journal.Upkeep.PruneAsync();
        await Fixture.Journal.Upkeep.ScrubAsync();

        Assert.Empty(await ListAsync(Fixture.Store, new()));
        Assert.Empty(Fixture.FilesWith("okapi", "Zebra"));
    }

    [Fact]
    public async Task Rebuilt_journal_has_its_transcripts_and_counts()
    {
        Add(Answer("a") with { Question = "Is the okapi shy?" }, (Verdict.Mismatch, default));
        await CountAsync(Fixture.Store);

        Fixture.Reopen(_ => JournalRebuild.Run(new(Fixture.Folder.Path), TimeProvider.System));

        var answer = Assert.Single(await ListAsync(await CountAsync(Fixture.Store), new() { Search = "okapi", Source = "Zebra notes" }));
        Assert.Equal(("Is the okapi shy?", 1), (answer.Exchange.Question, answer.Counts.Wrong));
    }

    [Fact]
    public async Task Sink_that_the_route_leaves_out_gets_no_transcript()
    {
        Add(Answer("a") with { Question = "Why?", Sinks = ["other"] });
        await Fixture.Journal.FlushAsync();
        ExchangeSummary For(string sink) => Assert.Single(new Outbox(Fixture.Journal, sink, takesExchanges: true).ReadExchanges(9)!.Items);

        Assert.Equal(("Why?", false), (For("other").Question, ExchangeColumns.HasDetails(For("fleet"))));
    }

    private protected override Task<CitationStore> StartAsync() => Task.FromResult(Fixture.Store);
}

public sealed class PostgresAnswerTests(PostgresServer server) : AnswerContract
{
    private string _database = "";

    [Fact]
    public async Task Exchange_that_another_session_holds_is_not_taken_for_counted_or_erased()
    {
        var store = await StartAsync();
        Add(Answer("a") with { Question = "Is the okapi shy?" }, (Verdict.Resolved, default));
        await Sinks!.DrainAsync(default);
        await using var other = new NpgsqlConnection(_database);
        await other.OpenAsync();
        await using var hold = new NpgsqlCommand("BEGIN; SELECT FROM citation_exchanges FOR NO KEY UPDATE", other);
        await hold.ExecuteNonQueryAsync();

        Assert.False(await store.CountAsync(TimeSpan.FromMilliseconds(100), default));
        await Assert.ThrowsAsync<StoreException>(() => EraseAsync(new() { Search = "okapi" }));
        await other.CloseAsync();
        await EraseAsync(new() { Search = "okapi" });

        Assert.Null(await store.FindExchangeAsync("a", default));
    }

    private protected override async Task<CitationStore> StartAsync()
    {
        _database = await server.CreateDatabaseAsync();
        Sinks = await Fixture.StartSinkAsync("type=postgres", "query=true", $"connectionString={_database}");
        await Sinks.Store.QueryAsync(new(), default);
        return Sinks.Store;
    }
}
