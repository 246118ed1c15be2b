using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Citations.Benchmarks.Engine;
using Citations.Testing;
using Microsoft.AspNetCore.Http;

namespace Citations.Benchmarks.Proxies;

/// <summary>
/// Minutes of streams in every dialect, some of them left by the client, cut or refused. Each stream's words hold its own number,
/// so a byte from another stream's buffer would show, in the response or in a record. It throws at the first thing that is wrong.
/// </summary>
internal sealed class Soak(HttpClient client)
{
    private const int Clients = 40;
    private const int Rounds = 6;
    private const int Markers = 5;

    private static readonly TimeSpan Round = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<string, int> _streamOfExchange = [];
    private int _streams;

    private enum Fate
    {
        Whole,
        Left,
        Cut,
        Refused,
    }

    public static async Task RunAsync()
    {
        await using var provider = await Provider.StartAsync(AnswerAsync);
        using var gateway = await Contender.StartAsync("links", provider.Urls.First(), "sinks: { file: { type: jsonl, path: records.jsonl } }");
        var soak = new Soak(gateway.Client);
        Table.Start("Soak, in links", "Seconds", "Streams", "MB");
        for (var round = 1; round <= Rounds; round++)
        {
            using var ending = new CancellationTokenSource(Round);
            await Task.WhenAll(Enumerable.Range(0, Clients).Select(_ => soak.CallUntilAsync(ending.Token)));
            Table.Row($"{round * Round.TotalSeconds}", $"{soak._streams}", $"{gateway.ResidentMegabytes:F0}");
        }

        // Records are delivered in order, so once the last stream's are there, all are.
        var (last, file) = (await soak.CallAsync(soak._streams + 10 - soak._streams % 10), gateway.Folder.PathTo("records.jsonl"));
        await Eventually.True(() => File.ReadLines(file).Count(line => line.Contains(last!) && line.EndsWith('}')) == Markers);
        Console.WriteLine($"\nNo wrong byte, and all {soak.CheckRecords(file):N0} records of the streams that ended whole were delivered.");
    }

    private static Fate FateOf(int stream) => (stream % 10) switch { 7 => Fate.Left, 8 => Fate.Cut, 9 => Fate.Refused, _ => Fate.Whole };

    private static Wire WireOf(int stream) => Wire.All[stream / 10 % Wire.All.Count];

    private static string WordOf(int stream) => $" é{stream}w";

    private static byte[] BodyOf(int stream) => WireOf(stream).Bytes(WireOf(stream).Stream(Workload.Deltas(Markers * 20, run: 20, WordOf(stream))));

    private static async Task AnswerAsync(HttpContext context)
    {
        var stream = int.Parse(context.Request.Query["stream"]!, CultureInfo.InvariantCulture);
        context.Response.StatusCode = FateOf(stream) == Fate.Refused ? 503 : 200;
        context.Response.ContentType = WireOf(stream).StreamType;
        var pieces = Replay.Cut(BodyOf(stream), new(stream), 2000).ToList();
        foreach (var piece in pieces[..(FateOf(stream) == Fate.Cut ? pieces.Count / 2 : pieces.Count)])
        {
            await context.Response.Body.WriteAsync(piece);
            await Task.Delay(1);
        }

        if (FateOf(stream) == Fate.Cut)
        {
            context.Abort();
        }
    }

    private static void Require(bool condition, int stream, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException($"Stream {stream}, {FateOf(stream)}: {otherwise}.");
        }
    }

    private static void CheckBytes(int stream, byte[] received, bool hasEnded)
    {
        var fate = FateOf(stream);
        Require(hasEnded == (fate is Fate.Whole or Fate.Refused), stream, "it ended the wrong way");
        var text = string.Concat(Enumerable.Repeat(string.Concat(Enumerable.Repeat(WordOf(stream), 15)) + ".[[1]](https://example.org/handbook)", Markers));
        var isRight = fate switch
        {
            Fate.Whole => ClientView.Of(WireOf(stream).Dialect, received).Text == text,
            Fate.Refused => received.SequenceEqual(BodyOf(stream)),
            _ => Encoding.UTF8.GetString(received).Split(" é").Skip(1).SkipLast(1).All(rest => rest.StartsWith($"{stream}w", StringComparison.Ordinal)),
        };
        Require(isRight, stream, "the client got wrong bytes");
    }

    private async Task CallUntilAsync(CancellationToken ending)
    {
        while (!ending.IsCancellationRequested)
        {
            await CallAsync(Interlocked.Increment(ref _streams));
        }
    }

    /// <summary>Returns the exchange's id.</summary>
    private async Task<string?> CallAsync(int stream)
    {
        using var request = StreamingClient.Post($"{WireOf(stream).Path}?stream={stream}", WireOf(stream).Request(Workload.Source));
        using var response = await StreamingClient.SendAsync(client, request);
        _streamOfExchange[response.ExchangeId] = stream;
        var hasEnded = false;
        try
        {
            for (var reads = 0; !hasEnded && (FateOf(stream) != Fate.Left || reads < 1); reads++)
            {
                hasEnded = !await response.ReadAsync();
            }
        }
        catch (IOException) when (FateOf(stream) == Fate.Cut)
        {
            // The cut has reached the client, as it should.
        }

        CheckBytes(stream, response.Bytes, hasEnded);
        return response.ExchangeId;
    }

    private int CheckRecords(string file)
    {
        Dictionary<int, int> counts = [];
        foreach (var record in File.ReadLines(file).Select(line => JsonNode.Parse(line)!))
        {
            var stream = _streamOfExchange[(string)record["exchange_id"]!];
            Require(((string?)record["claim_text"] ?? "").Replace(WordOf(stream).Trim(), "").Trim() is "" or ".", stream, "a record has another stream's words");
            counts[stream] = counts.GetValueOrDefault(stream) + 1;
        }

        var whole = _streamOfExchange.Values.Where(stream => FateOf(stream) == Fate.Whole).ToList();
        whole.ForEach(stream => Require(counts.GetValueOrDefault(stream) == Markers, stream, "records are missing or repeated"));
        return whole.Count * Markers;
    }
}
