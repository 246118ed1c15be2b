using System.Diagnostics;
using System.Text;
using Citations.Testing;

namespace Citations.Benchmarks.Proxies;

/// <summary>What a request's size costs its own first token, and what heavy requests cost the streams beside them.</summary>
internal static class DelayBenchmark
{
    public static async Task RunAsync()
    {
        await using var provider = await Provider.StartAsync(Traffic.Plain);
        using var client = StreamingClient.CreateHttpClient(new(provider.Urls.First()));
        using var proxy = await Contender.StartAsync("links", provider.Urls.First());
        var (direct, gateway) = (new Load(client, Traffic.Plain), new Load(proxy.Client, Traffic.Plain));
        await gateway.WarmAsync();

        Table.Start("Time to the first token, median", "Request", "The model thinks, ms", "Direct, ms", "Through links, ms", "Added, ms");
        foreach (var (name, padding, think) in new[] { ("1 KB", 800, 0), ("5 MB", 5 << 20, 0), ("5 MB", 5 << 20, 100) })
        {
            var request = Load.Request(padding);
            var (without, with) = (await FirstTokenAsync(direct, request, think), await FirstTokenAsync(gateway, request, think));
            Table.Row(name, $"{think}", $"{without:F2}", $"{with:F2}", $"{with - without:F2}");
        }

        var (large, page) = (Load.Request(30 << 20), string.Concat(Enumerable.Repeat("A line of text that fills the page.\n", 45)) + "Tea is hot.");
        var pdf = Encoding.UTF8.GetBytes(Documents.Request(Documents.Pdf(Documents.PdfWithPages([.. Enumerable.Repeat(page, 200)]))));
        Table.Start("Delay of 100 paced streams, while once a second comes", "Beside them", "It takes, ms", "Median, ms", "p99, ms", "Longest, ms");
        await MeasureBesideAsync("Nothing", gateway, () => Task.CompletedTask);
        await MeasureBesideAsync("A 30 MB request that goes round the gateway", gateway, () => direct.CallAsync(Wire.Chat.Path, large));
        await MeasureBesideAsync("A 30 MB request", gateway, () => gateway.CallAsync(Wire.Chat.Path, large));
        await MeasureBesideAsync("A 200 MB upload that goes round the gateway", gateway, () => direct.CallAsync(Provider.UploadPath, Provider.LargeFile));
        await MeasureBesideAsync("A 200 MB upload that passes unread", gateway, () => gateway.CallAsync(Provider.UploadPath, Provider.LargeFile));
        await MeasureBesideAsync("A 200 MB download that passes unread", gateway, () => gateway.CallAsync(Provider.DownloadPath));
        await MeasureBesideAsync("A PDF with 200 cited pages", gateway, () => gateway.CallAsync(Wire.Anthropic.Path, pdf));
    }

    private static async Task<double> FirstTokenAsync(Load load, byte[] request, int think)
    {
        List<double> times = [];
        while (times.Count < 200)
        {
            var started = Stopwatch.GetTimestamp();
            using var response = await load.OpenAsync($"{Wire.Chat.Path}?events=1&pause=2&think={think}", request);
            var body = await response.Content.ReadAsStreamAsync();
            await body.ReadExactlyAsync(new byte[1]);
            times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            await body.CopyToAsync(Stream.Null);
        }

        return times.Percentile(0.5);
    }

    private static async Task MeasureBesideAsync(string name, Load gateway, Func<Task> heavy)
    {
        await heavy();
        var started = Stopwatch.GetTimestamp();
        await heavy();
        var ownTime = Stopwatch.GetElapsedTime(started);
        var paced = gateway.PacedAsync(events: 400);
        while (!paced.IsCompleted)
        {
            await Task.WhenAll(heavy(), Task.Delay(1000));
        }

        var delays = await paced;
        Table.Row(name, $"{ownTime.TotalMilliseconds:F0}", $"{delays.Percentile(0.5):F2}", $"{delays.Percentile(0.99):F1}", $"{delays.Max():F1}");
    }
}
