namespace Citations.Core.Lexical;

/// <summary>Tells a person what a passage lacks of a claim, in the claim's own spelling.</summary>
internal static class Shortfall
{
    private const int MostNamed = 8;
    private const int LongestNamed = 60;

    /// <summary>Names and numbers say the most, so other words are named only if none of those is missing.</summary>
    public static string? Of(Comparison comparison)
    {
        var isAllMissing = comparison.MissingFacts.IsEmpty || comparison.IsUnrelated;
        var lack = Of(comparison.Claim.Terms, isAllMissing ? comparison.Missing : comparison.MissingFacts);
        return comparison.OtherNumber is { } other ? $"{lack} It has: {Shorten(other)}." : lack;
    }

    public static string? Of(ClaimTerms claim, TermSet missing)
    {
        List<TextRange> phrases = [];
        foreach (var term in missing)
        {
            // Terms can overlap: "minus" is a word, and also the start of "minus 5°C".
            var range = claim[term].Range;
            if (phrases is [.., var last] && claim.Text.AsSpan(last.End..Math.Max(last.End, range.Start)) is "" or " " or "-")
            {
                phrases[^1] = last with { End = range.End };
            }
            else
            {
                phrases.Add(range);
            }
        }

        var named = phrases.Select(phrase => Shorten(phrase.In(claim.Text))).Distinct().ToList();
        var more = named.Count > MostNamed ? ", and more" : "";
        return named.Count == 0 ? null : $"The passage lacks: {string.Join(", ", named.Take(MostNamed))}{more}.";
    }

    private static string Shorten(ReadOnlySpan<char> words) =>
        words.Length > LongestNamed ? $"{words[..LongestNamed]}…" : words.ToString();
}
