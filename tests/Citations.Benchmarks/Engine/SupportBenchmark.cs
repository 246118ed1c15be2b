using System.Diagnostics;
using Citations.Core.Lexical;
using Citations.Core.Records;
using Citations.Core.Sources;

namespace Citations.Benchmarks.Engine;

/// <summary>The whole lexical check of a claim and a passage, from the two strings to the finding.</summary>
internal static class SupportBenchmark
{
    private const string Fact = "Parcels that are sent from the Lisbon warehouse can be returned free of charge within 30 days. ";

    private static readonly int[] Sizes = [4 << 10, 40 << 10, 400 << 10];

    private static readonly string[] Prose =
    [
        "The warehouse opened in 2019, and it now employs about 240 people in three shifts. ",
        "Customers who order before noon usually receive a tracking number on the same afternoon. ",
        "Fragile goods are wrapped by hand, which adds a small fee to the price of delivery. ",
        "Our carriers do not deliver on public holidays, and remote islands may take longer to reach. ",
        "If a parcel arrives damaged, take a photograph of the box before you open it. ",
        "Refunds go back to the original means of payment, although banks can take a week to show them. ",
    ];

    public static void Run()
    {
        Table.Start("The lexical check, in µs", "Claim and passage", "4 KB", "40 KB", "400 KB");
        const string Claim = "Parcels from the Lisbon warehouse can be returned for free within 30 days.";

        // For the JIT.
        Array.ForEach(Sizes, size => Microseconds(Claim, PassageOf(Prose, Fact, size), SupportResult.Matches));
        Measure("Prose that matches", Claim, Prose, Fact, SupportResult.Matches);
        Measure("Prose with another number", Claim.Replace("30", "45"), Prose, Fact, SupportResult.Unsupported);
        Measure("Prose about something else", "Spring tides follow the new moon by two days.", Prose, Fact, SupportResult.Unsupported);
        Measure("Chinese", "里斯本仓库的包裹可以在三十天内免费退货。", ["中午之前下单的顾客通常当天下午就会收到运单号码。"], "从里斯本仓库发出的包裹可在30天内免费退货。", SupportResult.Matches);
        Measure("A table of numbers", Claim, ["| 17 | 4.5 kg | $12.90 | 2031-04-02 |\n"], Fact, SupportResult.Matches);
    }

    private static void Measure(string what, string claim, string[] filler, string fact, SupportResult expected) =>
        Table.Row([what, .. Sizes.Select(size => $"{Microseconds(claim, PassageOf(filler, fact, size), expected):N0}")]);

    /// <summary>The size is in UTF-8, and the fact is at the end.</summary>
    private static Passage PassageOf(string[] filler, string fact, int size)
    {
        var (random, bytes) = (new Random(1), System.Text.Encoding.UTF8.GetByteCount(fact));
        var sentences = Enumerable.InfiniteSequence(0, 1).Select(_ => filler[random.Next(filler.Length)])
            .TakeWhile(sentence => (bytes += System.Text.Encoding.UTF8.GetByteCount(sentence)) <= size);
        return new(string.Concat(sentences.Append(fact)).AsMemory());
    }

    // The first rounds are for the JIT.
    private static double Microseconds(string claim, Passage passage, SupportResult expected) => Enumerable.Range(0, 14).Select(_ =>
    {
        var (total, runs) = (Stopwatch.StartNew(), 0);
        for (; total.ElapsedMilliseconds < 100; runs++)
        {
            if (LexicalCheck.Of(new Claim(claim, SupportModel.Shipped), passage) is var finding && finding.Result != expected)
            {
                throw new InvalidOperationException($"\"{claim}\" is {finding.Result}: {finding.Detail}");
            }
        }

        return total.Elapsed.TotalMicroseconds / runs;
    }).ToList()[5..].Percentile(0.5);
}
