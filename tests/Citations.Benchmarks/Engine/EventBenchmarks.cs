using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Citations.Core.Settings;
using Citations.Testing;
using Perfolizer.Horology;

namespace Citations.Benchmarks.Engine;

/// <summary>The engine's time and allocation for one event, with its share of the request, the markers and the records.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class EventBenchmarks
{
    private const int Events = 1000;

    private Workload _workload = null!;

    public static IConfig Config => DefaultConfig.Instance.AddJob(
        Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(150)).WithWarmupCount(15).WithIterationCount(8));

    public static IEnumerable<string> Dialects => Wire.All.Select(wire => wire.Dialect);

    [ParamsSource(nameof(Dialects))]
    public string Dialect { get; set; } = "";

    [ParamsAllValues]
    public CitationMode Mode { get; set; }

    [GlobalSetup]
    public void Prepare() => _workload = Workload.Of(Wire.For(Dialect), Mode, Workload.Deltas(Events));

    [Benchmark(OperationsPerInvoke = Events)]
    public int ReadEvent() => _workload.Run();
}
