using System.Diagnostics;
using Citations.Core.Records;
using Citations.Sinks.Journal;
using Citations.Sinks.Queries;
using Citations.Testing;

namespace Citations.Benchmarks;

/// <summary>Writes a million records as exchanges would, reads filtered pages from them, and times their upkeep.</summary>
internal static class JournalBenchmark
{
    private const int Records = 1_000_000;
    private const int RecordsPerExchange = 10;
    private const int Writers = 50;

    private static readonly Verdict[] Verdicts = [.. Enumerable.Repeat(Verdict.Verified, 60), .. Enumerable.Repeat(Verdict.Resolved, 30), .. Enumerable.Repeat(Verdict.Unchecked, 9), Verdict.Mismatch];
    private static readonly DateTimeOffset Start = DateTimeOffset.UtcNow.AddDays(-12);

    public static async Task RunAsync()
    {
        using var folder = new TemporaryFolder();
        using (var journal = new SqliteJournal(new() { Folder = folder.Path }))
        {
            var words = await WriteAsync(journal);
            var store = new JournalStore(journal);
            await QueryAsync(store, words);
            Table.Start("The journal, upkeep of a million records", "Step", "Seconds");
            await TimeAsync("erase one exchange", () => store.EraseAsync(Where($"exchange_id={500:x32}"), default));
            await TimeAsync("overwrite its traces", journal.Upkeep.ScrubAsync);
        }

        var maintenance = new JournalMaintenance(folder.Path);
        await TimeAsync("check", () => Task.Run(maintenance.Check));
        await TimeAsync("back up", () => Task.Run(() => maintenance.Backup(folder.PathTo("backup.db"))));
        await TimeAsync("rebuild", () => Task.Run(() => JournalRebuild.Run(new(folder.Path), TimeProvider.System)));
    }

    private static async Task TimeAsync(string step, Func<Task> run)
    {
        var started = Stopwatch.GetTimestamp();
        await run();
        Table.Row(step, $"{Stopwatch.GetElapsedTime(started).TotalSeconds:F1}");
    }

    /// <summary>Returns the words that the records are made of, the commonest first.</summary>
    private static async Task<string[]> WriteAsync(SqliteJournal journal)
    {
        var random = new Random(1);
        var words = Enumerable.Range(0, 5000).Select(_ => random.GetString("abcdefghijklmnopqrstuvwxyz", random.Next(3, 10))).ToArray();
        string Sentence(int length) => string.Join(' ', Enumerable.Range(0, length).Select(_ => words[(int)(Math.Pow(random.NextDouble(), 3) * words.Length)]));
        var sentences = Enumerable.Range(0, 50_000).Select(_ => Sentence(15)).ToArray();

        var (next, started) = (-1, Stopwatch.GetTimestamp());
        await Task.WhenAll(Enumerable.Range(0, Writers).Select(_ => Task.Run(async () =>
        {
            for (int exchange; (exchange = Interlocked.Increment(ref next)) < Records / RecordsPerExchange;)
            {
                for (var number = exchange * RecordsPerExchange; number < (exchange + 1) * RecordsPerExchange; number++)
                {
                    journal.Append(Record(number, sentences), sinks: null);
                }

                journal.Append(new ExchangeSummary { Id = $"{exchange:x32}", StartedAt = Start, EndedAt = Start, Outcome = ExchangeOutcome.Completed });
                await journal.FlushAsync();
            }
        })));
        await journal.CatchUpAsync(inSearch: true, default);
        Table.Start("The journal, writing", "Records stored", "Records a second, search index included", "Bytes a record");
        Table.Row($"{journal.Newest:N0}", $"{journal.Newest / Stopwatch.GetElapsedTime(started).TotalSeconds:N0}", $"{new FileInfo(journal.File.Path).Length / Records:N0}");
        return words;
    }

    private static CitationRecord Record(int number, string[] sentences) => new()
    {
        Id = $"{number / RecordsPerExchange:x32}-{number % RecordsPerExchange:D4}",
        CreatedAt = Start.AddSeconds(number),
        ExchangeId = $"{number / RecordsPerExchange:x32}",
        Route = $"route-{number / RecordsPerExchange % 4}",
        Dialect = "openai-chat",
        Model = $"model-{number / RecordsPerExchange % 6}",
        ResponseId = $"chatcmpl-{number / RecordsPerExchange}",
        Role = CitationRole.Cited,
        Type = "cite",
        ReferenceId = $"turn0file{number % 7}",
        Url = $"https://kb.example/articles/{number * 7919L % 2003}",
        Title = $"Article {number * 7919L % 2003}",
        Number = 1,
        CitedText = sentences[number * 31L % sentences.Length],
        ClaimText = sentences[number % sentences.Length],
        ClaimStart = 0,
        ClaimEnd = 100,
        Verdict = Verdicts[number * 13L % Verdicts.Length],
        SourceSite = $"site-{number / RecordsPerExchange % 20}.example",
    };

    private static CitationQuery Where(params string[] filters) =>
        new() { Equal = filters.Select(filter => filter.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]) };

    private static async Task QueryAsync(CitationStore store, string[] words)
    {
        (string Name, CitationQuery Query)[] cases =
        [
            ("none", new()),
            ("exchange_id", Where($"exchange_id={500:x32}")),
            ("verdict, 1% of records", Where("verdict=mismatch")),
            ("route", Where("route=route-1")),
            ("route and model that never go together", Where("route=route-1", "model=model-2")),
            ("url", Where("url=https://kb.example/articles/77")),
            ("source_site and verdict", Where("source_site=site-3.example", "verdict=unchecked")),
            ("source_site and a route that never go together", Where("source_site=site-3.example", "route=route-0")),
            ("an old hour, and route", Where("route=route-1") with { Since = Start.AddDays(1), Until = Start.AddDays(1).AddHours(1) }),
            ("route, half way through the pages", Where("route=route-1") with { Cursor = Records / 2 }),
            ("q, the commonest word", new() { Search = words[0] }),
            ("q, two rare words", new() { Search = $"{words[^1]} {words[^2]}" }),
            ("q, the commonest word, and verdict", Where("verdict=mismatch") with { Search = words[0] }),
            ("q, the commonest word, and a verdict that no record has", Where("verdict=out_of_range") with { Search = words[0] }),
        ];
        Table.Start("The journal, a page of up to 100 records from a million", "Filter", "Records", "Median, ms", "Slowest of 20, ms");
        await store.QueryAsync(new(), default);
        foreach (var (name, query) in cases)
        {
            var (times, count) = (new List<double>(), 0);
            for (var run = 0; run < 20; run++)
            {
                var started = Stopwatch.GetTimestamp();
                count = (await store.QueryAsync(query, default)).Count;
                times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }

            Table.Row(name, $"{count}", $"{times.Percentile(0.5):F1}", $"{times.Max():F1}");
        }
    }
}
