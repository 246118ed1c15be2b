using System.Diagnostics;
using Citations.Core.Settings;
using Citations.Testing;

namespace Citations.Benchmarks.Engine;

/// <summary>What ten times as much of each thing costs. Linear would be ten times the time.</summary>
internal static class ScalingBenchmark
{
    public static void Run()
    {
        Table.Start("Scaling, in links", "What grows", "Usual, ms", "Ten times, ms", "Ratio");
        Compare("Stream length, from 1,000 events", scale => Workload.Of(Wire.Chat, CitationMode.Links, Workload.Deltas(1000 * scale)));
        Compare("Event size, from 200 characters", scale => Workload.Of(Wire.Chat, CitationMode.Links, Workload.Deltas(1000, word: string.Concat(Enumerable.Repeat(" word", 40 * scale)))));
        Compare("Citations in 10,000 events, from 100", scale => Workload.Of(Wire.Chat, CitationMode.Links, Workload.Deltas(10_000, run: 100 / scale)));
        Compare("Annotations and their text, from 100", scale => Annotated(100 * scale));
        Compare("Document size, from 1 MB", scale => Quoting(50_000 * scale));
    }

    private static Workload Annotated(int count)
    {
        const string Sentence = "Café is hot. ";
        var annotations = Enumerable.Range(0, count).Select(index => ResponsesWire.UrlCitation($"https://example.org/{index}", index * Sentence.Length, (index + 1) * Sentence.Length - 1));
        return new(Wire.Responses, CitationMode.Links, Wire.Responses.Request(), [ResponsesWire.Annotated(string.Concat(Enumerable.Repeat(Sentence, count)), [.. annotations])]);
    }

    private static Workload Quoting(int sentences)
    {
        const string Sentence = "The tea is very hot.";
        var blocks = Enumerable.Range(0, 20).Select(index =>
        {
            var start = sentences / 20 * index * Sentence.Length;
            return AnthropicWire.Block(index, "It is hot.", AnthropicWire.CharCitation(Sentence, start, start + Sentence.Length));
        });
        return new(Wire.Anthropic, CitationMode.Links, Documents.Request(Documents.Text(string.Concat(Enumerable.Repeat(Sentence, sentences)))), [AnthropicWire.Start, .. blocks, AnthropicWire.End]);
    }

    private static void Compare(string what, Func<int, Workload> create)
    {
        // The first run is for the JIT.
        MedianMilliseconds(create(1));
        var (large, usual) = (MedianMilliseconds(create(10)), MedianMilliseconds(create(1)));
        Table.Row(what, $"{usual:F2}", $"{large:F2}", $"{large / usual:F1}");
    }

    private static double MedianMilliseconds(Workload workload)
    {
        List<double> times = [];
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < 2;)
        {
            var started = Stopwatch.GetTimestamp();
            workload.Run();
            times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        return times.Percentile(0.5);
    }
}
