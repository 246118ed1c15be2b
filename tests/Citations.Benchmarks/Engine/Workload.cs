using System.Buffers;
using System.Text;
using Citations.Core;
using Citations.Core.Settings;
using Citations.Testing;

namespace Citations.Benchmarks.Engine;

/// <summary>An exchange that can be run again and again, an event at a time, with no sockets.</summary>
internal sealed class Workload(Wire wire, CitationMode mode, string request, IEnumerable<string> events)
{
    private static readonly string[] Marker = [".⟦", "cite", "¦turn0", "file0", "⟧"];

    private readonly CitationOptions _options = new() { Mode = mode };
    private readonly byte[] _request = Encoding.UTF8.GetBytes(request);
    private readonly byte[][] _events = [.. events.Select(wire.Bytes)];
    private readonly ArrayBufferWriter<byte> _client = new();

    public static string Source { get; } = Wire.Declare("turn0file0", "Handbook", "https://example.org/handbook");

    /// <summary>Words, with a marker in five pieces at the end of every run.</summary>
    public static IEnumerable<string> Deltas(int count, int run = 50, string word = " word") => Enumerable.Range(0, count).Select(index => Marker.ElementAtOrDefault(index % run - (run - Marker.Length)) ?? word);

    public static Workload Of(Wire wire, CitationMode mode, IEnumerable<string> deltas) => new(wire, mode, wire.Request(Source), wire.Events(deltas));

    public int Run()
    {
        var records = 0;
        using var exchange = new Exchange(_options, new() { Path = wire.Path }, _request, _ => records++);
        foreach (var bytes in _events)
        {
            _client.ResetWrittenCount();
            exchange.Push(bytes, _client);
        }

        exchange.Finish(_client);
        return records > 0 && exchange is { IsComplete: true, Unread.Count: 0 } ? records : throw new InvalidOperationException("The workload was not read.");
    }
}
