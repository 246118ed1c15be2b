using System.Text.Json;

namespace Citations.Fitting;

/// <summary>A claim and a passage that people have labelled.</summary>
/// <param name="Set">The file that it is from.</param>
/// <param name="Fold">Which fifth of the file. Pairs of one question are neighbours, so shuffled folds would leak.</param>
/// <param name="Claim">The claim.</param>
/// <param name="Passage">The passage that is cited for it.</param>
/// <param name="Swapped">The passage half a file away.</param>
/// <param name="IsSupported">The label.</param>
internal sealed record Pair(string Set, int Fold, string Claim, string Passage, string Swapped, bool IsSupported)
{
    public const int Folds = 5;

    public static IEnumerable<Pair> Read(string file)
    {
        var lines = File.ReadLines(file).Select(line => JsonElement.Parse(line)).ToList();
        string Field(int index, string name) => lines[index % lines.Count].GetProperty(name).GetString()!;
        return Enumerable.Range(0, lines.Count).Select(index => new Pair(
            Path.GetFileNameWithoutExtension(file),
            index * Folds / lines.Count,
            Field(index, "claim"),
            Field(index, "passage"),
            Field(index + lines.Count / 2, "passage"),
            Field(index, "label") == "supported"));
    }
}
