using System.Diagnostics;
using System.Globalization;
using System.Text;
using Citations.Benchmarks.Engine;
using Citations.Testing;

namespace Citations.Benchmarks.Proxies;

/// <summary>The ways in which the benchmarks' clients call <see cref="Provider"/>.</summary>
internal sealed class Load(HttpClient client, Traffic traffic)
{
    public const int PacedStreams = 100;

    private const string Stamp = "\"sent\":";

    public static byte[] Request(int padding) => Encoding.UTF8.GetBytes(Wire.Chat.Request(Workload.Source + new string('x', padding)));

    public async Task<HttpResponseMessage> OpenAsync(string target, byte[]? body = null)
    {
        var number = traffic.NextNumber();
        using var request = new HttpRequestMessage(HttpMethod.Post, target)
        {
            Headers = { { Traffic.Header, $"{number}" } },
            Content = new ByteArrayContent(body ?? traffic[number].Request) { Headers = { ContentType = new("application/json") } },
        };
        return (await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead)).EnsureSuccessStatusCode();
    }

    public async Task CallAsync(string target, byte[]? body = null)
    {
        using var response = await OpenAsync(target, body);
        await response.Content.CopyToAsync(Stream.Null);
    }

    /// <summary>Streams at 50 events a second, in turns or all at once. Returns how long each event took from the provider to the client, in milliseconds.</summary>
    public async Task<List<double>> PacedAsync(int events, bool isBunched = false) => [.. (await ManyAsync(PacedStreams, async stream =>
    {
        await Task.Delay(stream * 2);
        using var response = await OpenAsync($"{Wire.Chat.Path}?events={events}&pause=20&phase={(isBunched ? 0 : stream)}");
        using var lines = new StreamReader(await response.Content.ReadAsStreamAsync());
        List<double> delays = [];
        while (await lines.ReadLineAsync() is { } line)
        {
            if (line.IndexOf(Stamp, StringComparison.Ordinal) is >= 0 and var at)
            {
                delays.Add(Stopwatch.GetElapsedTime(long.Parse(line.AsSpan((at + Stamp.Length)..line.IndexOf(',', at)), CultureInfo.InvariantCulture)).TotalMilliseconds);
            }
        }

        return delays;
    })).SelectMany(delays => delays)];

    /// <summary>Whole answers, as fast as they come. Returns the number of events.</summary>
    public async Task<int> BurstAsync(int seconds)
    {
        var running = Stopwatch.StartNew();
        var calls = await ManyAsync(8, async _ =>
        {
            var count = 0;
            for (; running.Elapsed.TotalSeconds < seconds; count++)
            {
                await CallAsync(Wire.Chat.Path);
            }

            return count;
        });
        return calls.Sum() * traffic.AnswerEvents;
    }

    public async Task WarmAsync()
    {
        await BurstAsync(seconds: 5);
        await PacedAsync(events: 400);
    }

    public static Task<T[]> ManyAsync<T>(int count, Func<int, Task<T>> run) => Task.WhenAll(Enumerable.Range(0, count).Select(run));
}
