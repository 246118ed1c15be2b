using Citations.Testing;

namespace Citations.Benchmarks.Proxies;

/// <summary>The same streams through each proxy. The two YARPs tell what tuning gives from what reading costs.</summary>
internal static class ProxyComparison
{
    private const int PacedEvents = 400;
    private const int OpenStreams = 4000;

    public static async Task RunAsync()
    {
        await using var provider = await Provider.StartAsync();
        Table.Start("Proxies", "Proxy", "Paced CPU, µs per event", "p99 delay, ms", "Burst CPU, µs per event", "MB with 4,000 streams");
        foreach (var name in new[] { "nginx", Contender.StockYarp, Contender.TunedYarp, "observe", "strip", "links" })
        {
            using var proxy = await Contender.StartAsync(name, provider.Urls.First());
            await Load.WarmAsync(proxy.Client);

            var atStart = proxy.ProcessorTime;
            var delays = await Load.PacedAsync(proxy.Client, PacedEvents);
            var afterPaced = proxy.ProcessorTime;
            var burstEvents = await Load.BurstAsync(proxy.Client, seconds: 5);
            var (paced, burst) = ((afterPaced - atStart).TotalMicroseconds / delays.Count, (proxy.ProcessorTime - afterPaced).TotalMicroseconds / burstEvents);

            Table.Row(name, $"{paced:F0}", $"{delays.Percentile(0.99):F1}", $"{burst:F2}", $"{await MegabytesWithOpenStreamsAsync(proxy):F0}");
        }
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
