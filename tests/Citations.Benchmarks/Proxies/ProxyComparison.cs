using Citations.Testing;

namespace Citations.Benchmarks.Proxies;

/// <summary>
/// The same streams through each proxy. The two YARPs tell what tuning gives from what reading costs.
/// A shared machine changes speed from minute to minute, so the proxies take turns and each figure is the median of its rounds.
/// </summary>
internal sealed class ProxyComparison(Traffic traffic)
{
    private const int Rounds = 5;
    private const int PacedEvents = 300;
    private const int OpenStreams = 4000;

    public static async Task RunPlainAsync()
    {
        await using var provider = await Provider.StartAsync(Traffic.Plain);
        string[] names = ["nginx", Contender.StockYarp, Contender.TunedYarp, "observe", "strip", "links"];
        await new ProxyComparison(Traffic.Plain).CompareAsync("A small request", provider.Urls.First(), names);
    }

    /// <summary>Hosted providers speak HTTP/2 over TLS, and HttpClient hands those events to the thread pool whatever the settings.</summary>
    public static async Task RunRagAsync()
    {
        var rag = RagTraffic.Create();
        await using var provider = await Provider.StartAsync(rag, usesTls: true);
        await new ProxyComparison(rag).CompareAsync("A hosted RAG application", provider.Urls.First(), ["nginx", Contender.StockYarp, "observe", "links"]);
    }

    private async Task CompareAsync(string title, string upstream, string[] names)
    {
        List<Contender> proxies = [];
        try
        {
            foreach (var name in names)
            {
                proxies.Add(await Contender.StartAsync(name, upstream));
                await LoadOn(proxies[^1]).WarmAsync();
            }

            var paced = await TakeTurnsAsync(proxies, proxy => PacedAsync(proxy, isBunched: false));
            var bunched = await TakeTurnsAsync(proxies, proxy => PacedAsync(proxy, isBunched: true));
            var burst = await TakeTurnsAsync(proxies, BurstAsync);
            Table.Start(title, "Proxy", "Paced CPU, µs per event", "p99 delay, ms", "Its range", "Bunched CPU", "Burst CPU", "MB with 4,000 streams", "Newest record");
            foreach (var (name, proxy) in names.Zip(proxies))
            {
                var newest = await proxy.NewestRecordAsync();
                var delays = paced[proxy].Select(round => round.Delay).ToList();
                Table.Row(
                    name,
                    $"{Median(paced[proxy].Select(round => round.Cpu)):F0}",
                    $"{Median(delays):F1}",
                    $"{delays.Min():F1} to {delays.Max():F1}",
                    $"{Median(bunched[proxy].Select(round => round.Cpu)):F0}",
                    $"{Median(burst[proxy]):F2}",
                    $"{await MegabytesWithOpenStreamsAsync(proxy):F0}",
                    newest);
            }
        }
        finally
        {
            proxies.ForEach(proxy => proxy.Dispose());
        }
    }

    private Load LoadOn(Contender proxy) => new(proxy.Client, traffic);

    private static double Median(IEnumerable<double> values) => values.ToList().Percentile(0.5);

    private static async Task<ILookup<Contender, T>> TakeTurnsAsync<T>(List<Contender> proxies, Func<Contender, Task<T>> measure)
    {
        List<(Contender Proxy, T Result)> results = [];
        foreach (var proxy in Enumerable.Repeat(proxies, Rounds).SelectMany(round => round))
        {
            results.Add((proxy, await measure(proxy)));
        }

        return results.ToLookup(turn => turn.Proxy, turn => turn.Result);
    }

    private async Task<(double Cpu, double Delay)> PacedAsync(Contender proxy, bool isBunched)
    {
        var atStart = proxy.ProcessorTime;
        var delays = await LoadOn(proxy).PacedAsync(PacedEvents, isBunched);
        return (await MicrosecondsSinceAsync(proxy, atStart) / delays.Count, delays.Percentile(0.99));
    }

    private async Task<double> BurstAsync(Contender proxy)
    {
        var atStart = proxy.ProcessorTime;
        var events = await LoadOn(proxy).BurstAsync(seconds: 2);
        return await MicrosecondsSinceAsync(proxy, atStart) / events;
    }

    /// <summary>The journal indexes its last records after a second of quiet. That is this proxy's cost, and must not fall into the next one's turn.</summary>
    private static async Task<double> MicrosecondsSinceAsync(Contender proxy, TimeSpan start)
    {
        await Task.Delay(1500);
        return (proxy.ProcessorTime - start).TotalMicroseconds;
    }

    private async Task<double> MegabytesWithOpenStreamsAsync(Contender proxy)
    {
        List<HttpResponseMessage> open = [];
        while (open.Count < OpenStreams)
        {
            open.AddRange(await Load.ManyAsync(50, _ => LoadOn(proxy).OpenAsync($"{Wire.Chat.Path}?events=1&pause=60000")));
        }

        var megabytes = proxy.ResidentMegabytes;
        open.ForEach(response => response.Dispose());
        return megabytes;
    }
}
