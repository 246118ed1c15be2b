namespace Citations.Benchmarks.Proxies;

/// <summary>An application that puts ten passages from its library in each prompt, and is answered with their words and its own [n].</summary>
internal static class RagTraffic
{
    private const int Exchanges = 500;
    private const int LibraryPassages = 2000;
    private const int PromptPassages = 10;
    private const int PassageWords = 650;
    private const int SentenceWords = 15;
    private const int ClaimWords = 45;
    private const int VocabularyWords = 20_000;

    public static Traffic Create()
    {
        var random = new Random(1);
        var vocabulary = Enumerable.Range(0, VocabularyWords).Select(rank => Word(random, rank)).ToList();
        var library = Enumerable.Range(0, LibraryPassages).Select(number => new Passage(number, Words(random, vocabulary))).ToArray();
        return new(answerEvents: 300, Enumerable.Range(0, Exchanges).Select(_ =>
        {
            random.Shuffle(library);
            var retrieved = library[..PromptPassages];
            return (Prompt(retrieved), (Func<int, IEnumerable<string>>)(count => Answer(retrieved).Take(count)));
        }));
    }

    /// <summary>Common words are short.</summary>
    private static string Word(Random random, int rank) => random.GetString("aaaeeeeiioouybcddfghhkllmnnnprrrssstttvw", 2 + (int)Math.Log(rank + 1, 3));

    /// <summary>A word's frequency falls with its rank, as in prose.</summary>
    private static string[] Words(Random random, List<string> vocabulary) => [.. Enumerable.Range(1, PassageWords).Select(position =>
        $" {vocabulary[(int)Math.Pow(VocabularyWords, random.NextDouble()) - 1]}{(position % SentenceWords == 0 ? "." : "")}")];

    private static string Prompt(Passage[] retrieved) => "Use only these sources. After each claim, give its source's id, like [2].\n\n" + string.Join("\n\n", retrieved.Select((passage, index) =>
        $"<source id=\"{index + 1}\" name=\"Guide {passage.Number}\" url=\"https://example.org/guide/{passage.Number}\">{string.Concat(passage.Words)}</source>"));

    /// <summary>Three sentences of each passage in turn, with a marker in pieces before the last full stop.</summary>
    private static IEnumerable<string> Answer(Passage[] retrieved) => retrieved.SelectMany((passage, index) =>
    {
        var claim = passage.Words.AsSpan(index * ClaimWords, ClaimWords);
        return (string[])[.. claim[..^1], claim[^1].TrimEnd('.'), " ", "[", $"{index + 1}", "]", "."];
    });

    private sealed record Passage(int Number, string[] Words);
}
