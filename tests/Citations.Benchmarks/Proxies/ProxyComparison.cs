using Citations.Testing;

namespace Citations.Benchmarks.Proxies;

/// <summary>
/// The same streams through each proxy. The two YARPs tell what tuning gives from what reading costs.
/// A shared machine changes speed from minute to minute, so the proxies take turns and each figure is the median of its rounds.
/// </summary>
internal static class ProxyComparison
{
    private const int Rounds = 5;
    private const int PacedEvents = 300;
    private const int OpenStreams = 4000;

    public static async Task RunAsync()
    {
        await using var provider = await Provider.StartAsync();
        await CompareAsync("Proxies", provider.Urls.First(), ["nginx", Contender.StockYarp, Contender.TunedYarp, "observe", "strip", "links"]);
    }

    /// <summary>Hosted providers speak HTTP/2 over TLS, and HttpClient hands those events to the thread pool whatever the settings.</summary>
    public static async Task RunOverTlsAsync()
    {
        await using var provider = await Provider.StartAsync(usesTls: true);
        await CompareAsync("Proxies, with an upstream on HTTP/2 and TLS", provider.Urls.First(), [Contender.StockYarp, "observe", "links"]);
    }

    private static async Task CompareAsync(string title, string upstream, string[] names)
    {
        List<Contender> proxies = [];
        try
        {
            foreach (var name in names)
            {
                proxies.Add(await Contender.StartAsync(name, upstream));
                await Load.WarmAsync(proxies[^1].Client);
            }

            var paced = await TakeTurnsAsync(proxies, proxy => PacedAsync(proxy, isBunched: false));
            var bunched = await TakeTurnsAsync(proxies, proxy => PacedAsync(proxy, isBunched: true));
            var burst = await TakeTurnsAsync(proxies, BurstAsync);
            Table.Start(title, "Proxy", "Paced CPU, µs per event", "p99 delay, ms", "Its range", "Bunched CPU", "Burst CPU", "MB with 4,000 streams");
            foreach (var (name, proxy) in names.Zip(proxies))
            {
                var delays = paced[proxy].Select(round => round.Delay).ToList();
                Table.Row(
                    name,
                    $"{Median(paced[proxy].Select(round => round.Cpu)):F0}",
                    $"{Median(delays):F1}",
                    $"{delays.Min():F1} to {delays.Max():F1}",
                    $"{Median(bunched[proxy].Select(round => round.Cpu)):F0}",
                    $"{Median(burst[proxy]):F2}",
                    $"{await MegabytesWithOpenStreamsAsync(proxy):F0}");
            }
        }
        finally
        {
            proxies.ForEach(proxy => proxy.Dispose());
        }
    }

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

    private static async Task<(double Cpu, double Delay)> PacedAsync(Contender proxy, bool isBunched)
    {
        var atStart = proxy.ProcessorTime;
        var delays = await Load.PacedAsync(proxy.Client, PacedEvents, isBunched);
        return (await MicrosecondsSinceAsync(proxy, atStart) / delays.Count, delays.Percentile(0.99));
    }

    private static async Task<double> BurstAsync(Contender proxy)
    {
        var atStart = proxy.ProcessorTime;
        var events = await Load.BurstAsync(proxy.Client, seconds: 2);
        return await MicrosecondsSinceAsync(proxy, atStart) / events;
    }

    /// <summary>The journal indexes its last records after a second of quiet. That is this proxy's cost, and must not fall into the next one's turn.</summary>
    private static async Task<double> MicrosecondsSinceAsync(Contender proxy, TimeSpan start)
    {
        await Task.Delay(1500);
        return (proxy.ProcessorTime - start).TotalMicroseconds;
    }

    private static async Task<double> MegabytesWithOpenStreamsAsync(Contender proxy)
    {
        List<HttpResponseMessage> open = [];
        while (open.Count < OpenStreams)
        {
            open.AddRange(await Load.ManyAsync(50, _ => Load.OpenAsync(proxy.Client, $"{Wire.Chat.Path}?events=1&pause=60000")));
        }

        var megabytes = proxy.ResidentMegabytes;
        open.ForEach(response => response.Dispose());
        return megabytes;
    }
}
