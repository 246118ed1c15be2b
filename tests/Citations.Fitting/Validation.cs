using Citations.Core.Lexical;
using Citations.Core.Records;

namespace Citations.Fitting;

/// <summary>Measures the check on pairs that its model has not seen.</summary>
internal static class Validation
{
    /// <summary>Leaves each part out in turn, and fits both the weights and the rarity of words on the rest.</summary>
    public static string Run<T>(List<Pair> pairs, Func<Pair, T> partOf)
    {
        var findings = pairs.GroupBy(partOf).SelectMany(part =>
        {
            var model = Fit.On([.. pairs.Except(part)]);
            return part.Select(pair => (Pair: pair, Own: Check(pair.Claim, pair.Passage, model), Swapped: Check(pair.Claim, pair.Swapped, model)));
        }).ToList();

        var (all, bySet) = (new Accuracy(), pairs.Select(pair => pair.Set).Distinct().ToDictionary(set => set, _ => new Accuracy()));
        foreach (var (pair, own, _) in findings)
        {
            all.Add(pair.IsSupported, own);
            bySet[pair.Set].Add(pair.IsSupported, own);
        }

        double Swapped(SupportResult result) => findings.Average(finding => finding.Swapped.Result == result ? 1 : 0);
        var sets = string.Join(", ", bySet.Select(set => $"{set.Key} {set.Value.Balanced:0.0%}"));
        return $"""
              balanced accuracy   {bySet.Values.Average(set => set.Balanced):0.0%} ({sets})
              called unsupported  {all.FalseRate:0.0%} of supported, {all.Recall:0.0%} of unsupported
              swapped passages    {Swapped(SupportResult.Unsupported):0.0%} unsupported, {Swapped(SupportResult.Matches):0.00%} matches
            """;
    }

    private static SupportFinding Check(string claim, string passage, SupportModel model) =>
        LexicalCheck.Of(new Claim(claim, model), new(passage.AsMemory()));
}
