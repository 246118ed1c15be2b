using System.Diagnostics;
using Citations.Core.Records;
using Citations.Core.Settings;
using Citations.Sinks.Answers;
using Citations.Sinks.Hosting;
using Citations.Sinks.Journal;
using Citations.Sinks.Queries;
using Citations.Testing;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;

namespace Citations.Benchmarks;

/// <summary>The queries behind the board's pages, over 200,000 answers with a million records, in the journal and in PostgreSQL.</summary>
internal static class BoardBenchmark
{
    private const int Answers = 200_000;
    private const int CitationsInAnAnswer = 5;
    private const int SourcesInAnAnswer = 6;
    private const int Users = 5_000;
    private const int Articles = 2_003;

    private static readonly DateTimeOffset Start = DateTimeOffset.UtcNow.AddDays(-12);

    public static async Task RunAsync()
    {
        using var folder = new TemporaryFolder();
        await using var server = new PostgresServer();
        using var journal = new SqliteJournal(new() { Folder = folder.Path });
        await using var sinks = new SinkSet(journal, NullLoggerFactory.Instance);
        var settings = new Dictionary<string, string> { ["type"] = "postgres", ["query"] = "true", ["connectionString"] = await server.CreateDatabaseAsync() };
        await sinks.ApplyAsync([SinkDefinition.Read("fleet", new SettingsReader(settings))!]);

        var words = await WriteAsync(journal);
        await sinks.DrainAsync(default);
        await journal.CatchUpAsync(inSearch: true, default);
        CitationStore[] stores = [new JournalStore(journal), sinks.Store];
        Table.Start("The board, over 200,000 answers and a million records, in ms", "Query", "Rows", "Journal", "PostgreSQL");
        await MeasureAsync("Counting all the answers, once", stores, rounds: 1, async store => await store.CountAsync(TimeSpan.MaxValue, default) ? Answers : 0);

        // Autovacuum would have, had the answers come over days.
        await using var database = NpgsqlDataSource.Create(settings["connectionString"]);
        await using var vacuum = database.CreateCommand("VACUUM ANALYZE");
        vacuum.CommandTimeout = 0;
        await vacuum.ExecuteNonQueryAsync();
        foreach (var (name, query) in Queries(words))
        {
            await MeasureAsync(name, stores, rounds: 5, query);
        }
    }

    private static (string Name, Func<CitationStore, Task<long>> Query)[] Queries(string[] words)
    {
        ExchangeQuery all = new(), lastDay = new() { Since = Start.AddDays(11) };
        ExchangeQuery user = new() { Labels = One("user", "user-77") }, prompt = new() { Labels = One("prompt", "v2") };
        var behindFigures = new CitationQuery { Answers = all, IsWrong = true, Limit = 50 };
        return
        [
            ("Answers", List(all)),
            ("Answers with a problem", List(all with { HasProblem = true })),
            ("Answers of one user", List(user)),
            ("Answers with the commonest word", List(all with { Search = words[0] })),
            ("Answers that had one source", List(all with { Source = UrlOf(77) })),
            ("One answer", async store => (await store.FindExchangeAsync(IdOf(500), default))!.Sources!.Count),
            ("The filters' values", async store => (await FilterValues.ReadAsync(store, default)).Labels["user"].Count),
            ("Quality by model", Compare(all, "model")),
            ("Quality by day", Compare(all, "day")),
            ("Quality by prompt", Compare(all, "label.prompt")),
            ("Quality by user", Compare(all, "label.user")),
            ("Quality by model, of one prompt", Compare(prompt, "model")),
            ("Sources", Rank(all)),
            ("Sources of the last day", Rank(lastDay)),
            ("Sources of one prompt", Rank(prompt)),
            ("Citations with a problem", Records(new() { IsProblem = true, Limit = 50 })),
            ("Wrong citations of one model", Records(behindFigures with { Equal = One("model", "model-1") })),
            ("Wrong citations of one user", Records(behindFigures with { Labels = user.Labels })),
            ("Wrong citations of one day", Records(behindFigures with { Since = Start.AddDays(2), Until = Start.AddDays(3) })),
            ("Wrong citations of one source", Records(behindFigures with { Source = UrlOf(77) })),
        ];
    }

    private static Func<CitationStore, Task<long>> List(ExchangeQuery query) =>
        async store => (await store.ListAnswersAsync(query, cursor: null, limit: 51, default)).Count;

    private static Func<CitationStore, Task<long>> Compare(ExchangeQuery query, string by) =>
        async store => (await store.CompareAsync(query, by, default)).Count;

    private static Func<CitationStore, Task<long>> Rank(ExchangeQuery query) => async store =>
    {
        var ranking = await SourceRanking.ReadAsync(store, query, default);
        return (await ranking.DescribeAsync(store, [.. ranking.Rank(SourceOrder.Cited, isCited: null).Take(50)], default)).Count;
    };

    private static Func<CitationStore, Task<long>> Records(CitationQuery query) => async store => (await store.QueryAsync(query, default)).Count;

    /// <summary>The median. The two stores have to find the same number of rows, and some.</summary>
    private static async Task MeasureAsync(string name, CitationStore[] stores, int rounds, Func<CitationStore, Task<long>> query)
    {
        HashSet<long> rows = [];
        List<string> medians = [];
        foreach (var store in stores)
        {
            List<double> times = [];
            for (var round = 0; round < rounds; round++)
            {
                var started = Stopwatch.GetTimestamp();
                rows.Add(await query(store));
                times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }

            medians.Add($"{times.Percentile(0.5):N0}");
        }

        Table.Row([name, rows.ToList() is [> 0 and var count] ? $"{count:N0}" : throw new InvalidOperationException($"{name}: {string.Join(", ", rows)} rows"), .. medians]);
    }

    /// <summary>Returns the words that the answers are made of, the commonest first.</summary>
    private static async Task<string[]> WriteAsync(SqliteJournal journal)
    {
        var random = new Random(1);
        var words = Enumerable.Range(0, 5000).Select(_ => random.GetString("abcdefghijklmnopqrstuvwxyz", random.Next(3, 10))).ToArray();
        string Sentence() => string.Join(' ', Enumerable.Range(0, 12).Select(_ => words[(int)(Math.Pow(random.NextDouble(), 3) * words.Length)]));
        for (var number = 0; number < Answers; number++)
        {
            var articles = Enumerable.Range(0, SourcesInAnAnswer).Select(_ => random.Next(Articles)).ToList();
            var claims = Enumerable.Range(0, CitationsInAnAnswer).Select(_ => Sentence()).ToList();
            var exchange = new ExchangeSummary
            {
                Id = IdOf(number),
                StartedAt = Start.AddDays(12.0 * number / Answers),
                EndedAt = Start.AddDays(12.0 * number / Answers),
                Outcome = ExchangeOutcome.Completed,
                Route = $"route-{random.Next(4)}",
                Dialect = "openai-chat",
                Model = $"model-{random.Next(6)}",
                ResponseId = $"chatcmpl-{number:x24}",
                Status = 200,
                Labels = new Dictionary<string, string> { ["user"] = $"user-{random.Next(Users)}", ["prompt"] = $"v{random.Next(1, 3)}" },
                Sources = articles.ConvertAll(article => new ExchangeSource { Url = UrlOf(article), Title = $"Article {article}" }),
                Question = Sentence(),
                Answer = string.Join(". ", claims),
            };
            claims.Index().ToList().ForEach(claim => journal.Append(RecordOf(exchange, claim.Index, claim.Item, random), sinks: null));
            journal.Append(exchange);
            await (number % 1000 == 0 ? journal.FlushAsync() : Task.CompletedTask);
        }

        return words;
    }

    private static CitationRecord RecordOf(ExchangeSummary exchange, int index, string claim, Random random) => new()
    {
        Id = $"{exchange.Id}-{index:D4}",
        CreatedAt = exchange.EndedAt,
        ExchangeId = exchange.Id,
        Route = exchange.Route,
        Model = exchange.Model,
        Labels = exchange.Labels,
        Role = CitationRole.Cited,
        Type = "inferred",
        Url = exchange.Sources![index].Url,
        Title = exchange.Sources[index].Title,
        ClaimText = claim,
        CitedText = claim,
        Verdict = random.Next(50) == 0 ? Verdict.Mismatch : Verdict.Resolved,
        Support = random.Next(20) == 0 ? SupportResult.Unsupported : SupportResult.Matches,
    };

    private static string IdOf(int answer) => $"{answer:x32}";

    private static string UrlOf(int article) => $"https://kb.example/articles/{article}";

    private static Dictionary<string, string> One(string name, string value) => new() { [name] = value };
}
