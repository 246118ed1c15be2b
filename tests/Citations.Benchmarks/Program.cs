using BenchmarkDotNet.Running;
using Citations.Benchmarks;
using Citations.Benchmarks.Engine;
using Citations.Benchmarks.Proxies;

if (args is ["yarp", var listen, var upstream])
{
    await BareYarp.RunAsync(listen, upstream);
    return 0;
}

OrderedDictionary<string, Func<Task>> parts = new()
{
    ["events"] = () => Task.FromResult(BenchmarkRunner.Run<EventBenchmarks>(EventBenchmarks.Config)),
    ["scaling"] = () => Task.Run(ScalingBenchmark.Run),
    ["sources"] = () => Task.Run(SourceBenchmark.Run),
    ["support"] = () => Task.Run(SupportBenchmark.Run),
    ["journal"] = JournalBenchmark.RunAsync,
    ["board"] = BoardBenchmark.RunAsync,
    ["rag"] = ProxyComparison.RunRagAsync,
    ["proxies"] = ProxyComparison.RunPlainAsync,
    ["delay"] = DelayBenchmark.RunAsync,
    ["soak"] = Soak.RunAsync,
};
if (args.Except(parts.Keys).Any())
{
    Console.Error.WriteLine($"Name any of {string.Join(", ", parts.Keys)}, or nothing for all of them.");
    return 2;
}

foreach (var (_, run) in parts.Where(part => args.Length == 0 || args.Contains(part.Key)))
{
    await run();
}

return 0;
