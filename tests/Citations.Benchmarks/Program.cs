using Citations.Benchmarks;

await JournalBenchmark.RunAsync();
