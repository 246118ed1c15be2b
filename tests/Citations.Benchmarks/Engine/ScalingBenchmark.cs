using System.Diagnostics;
using Citations.Core.Settings;
using Citations.Testing;

namespace Citations.Benchmarks.Engine;

/// <summary>What ten times as much of each thing costs. Linear would be ten times the time.</summary>
internal static class ScalingBenchmark
{
    public static void Run()
    {
        Table.Start("Scaling, in links", "What grows", "Usual, ms", "Times the time, at 10 times", "From there to 100 times");
        Compare("Stream length, from 1,000 events", scale => Workload.Of(Wire.Chat, CitationMode.Links, Workload.Deltas(1000 * scale)));
        Compare("Event size, from 20 characters", scale => Workload.Of(Wire.Chat, CitationMode.Links, Workload.Deltas(1000, word: string.Concat(Enumerable.Repeat(" word", 4 * scale)))));
        Compare("Citations in 10,000 events, from 10", scale => Workload.Of(Wire.Chat, CitationMode.Links, Workload.Deltas(10_000, run: 1000 / scale)));
        Compare("Annotations and their text, from 20", scale => Annotated(20 * scale));
        Compare("Document size, from 100 KB", scale => Quoting(5_000 * scale));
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
        Workload[] sizes = [create(1), create(10), create(100)];

        // The sizes take turns, so that a change in the machine's speed meets them all. The first round is for the JIT.
        var rounds = Enumerable.Range(0, 8).Select(_ => Array.ConvertAll(sizes, MeanMilliseconds)).ToList()[1..];
        double Median(Func<double[], double> figure) => rounds.ConvertAll(round => figure(round)).Percentile(0.5);
        Table.Row(what, $"{Median(round => round[0]):F2}", $"{Median(round => round[1] / round[0]):F1}", $"{Median(round => round[2] / round[1]):F1}");
    }

    /// <summary>A median of single runs would leave the garbage collector out of the short ones only.</summary>
    private static double MeanMilliseconds(Workload workload)
    {
        var (total, runs) = (Stopwatch.StartNew(), 0);
        for (; total.ElapsedMilliseconds < 300; runs++)
        {
            workload.Run();
        }

        return total.Elapsed.TotalMilliseconds / runs;
    }
}
