using System.Buffers;
using System.Text;
using Citations.Core;
using Citations.Core.Records;
using Citations.Core.Settings;

namespace Citations.Testing;

/// <summary>A response run through the engine, with no sockets.</summary>
public sealed record Replay(byte[] Output, IReadOnlyList<CitationRecord> Records, IReadOnlyDictionary<UnreadReason, int> Unread, bool IsComplete, string Dialect)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    public string Body => Encoding.UTF8.GetString(Output);

    public ClientView Client => ClientView.Of(Dialect, Output);

    public string Text => Client.Text;

    public IReadOnlyList<CitationRecord> Cited => [.. Records.Where(record => record.Role == CitationRole.Cited)];

    /// <summary>The records without their ids and times, in an order that does not depend on when each became final.</summary>
    public IReadOnlyList<string> Facts => FactsOf(Records);

    public static IReadOnlyList<string> FactsOf(IEnumerable<CitationRecord> records) =>
        [.. records.Select(record => Encoding.UTF8.GetString(RecordJson.Serialize(record with { Id = "", ExchangeId = null, CreatedAt = default, Route = null, TraceId = null }))).Order(StringComparer.Ordinal)];

    public static Replay Of(Wire wire, CitationMode mode, string response, string? request = null) => Of(wire, new CitationOptions { Mode = mode }, response, request);

    public static Replay Of(Wire wire, CitationOptions options, string response, string? request = null) =>
        Of(wire.Dialect, wire.Path, options, [wire.Bytes(response)], Encoding.UTF8.GetBytes(request ?? wire.Request()));

    public static Replay Of(Recording recording, CitationMode mode, IEnumerable<byte[]>? reads = null) =>
        Of(recording.Dialect, recording.Path, new() { Mode = mode }, reads ?? [recording.Response], recording.Request);

    public static Replay Of(string dialect, string? path, CitationOptions options, IEnumerable<byte[]> reads, byte[]? request)
    {
        List<CitationRecord> records = [];
        var output = new ArrayBufferWriter<byte>();
        using var exchange = new Exchange(options, new() { Path = path }, request, records.Add);
        foreach (var read in reads)
        {
            exchange.Push(read, output);
        }

        exchange.Finish(output);
        return exchange.Unread.ContainsKey(UnreadReason.Fault)
            ? throw new InvalidOperationException("The engine had a fault.", exchange.Status.Fault)
            : new(output.WrittenSpan.ToArray(), records, exchange.Unread, exchange.IsComplete, dialect) { Notes = exchange.Notes };
    }

    /// <summary>Cuts something into pieces of random lengths.</summary>
    public static IEnumerable<T[]> Cut<T>(T[] whole, Random random, int longest)
    {
        for (var start = 0; start < whole.Length;)
        {
            var end = Math.Min(whole.Length, start + random.Next(1, longest + 1));
            yield return whole[start..end];
            start = end;
        }
    }
}
