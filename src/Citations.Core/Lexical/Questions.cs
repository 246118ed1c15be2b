using Citations.Core.Hosting;
using Citations.Core.Sources;

namespace Citations.Core.Lexical;

/// <summary>Puts together what a judge is shown, in a length that a small model can read.</summary>
internal static class Questions
{
    private const int LongestPassage = 24_000;
    private const int LongestClaim = 4_000;

    /// <summary>
    /// Null if the words are no claim. A passage that has nothing to do with the claim is shown alone, or the others would cover for it.
    /// </summary>
    /// <param name="own">The claim beside the passage that is judged.</param>
    /// <param name="others">The other passages that are cited for it. Null stands for one that the gateway cannot see.</param>
    public static SupportQuestion? About(Comparison own, IReadOnlyList<Passage?> others)
    {
        if (own.Claim.Misplacement is not null || own.Claim.Terms.All.IsEmpty)
        {
            return null;
        }

        others = own.MayBeUnrelated && own.IsInOneLanguage ? [] : others;
        List<Comparison> shown = [own, .. others.OfType<Passage>().Select(passage => new Comparison(own.Claim, passage))];
        var room = LongestPassage / shown.Count;
        var claim = own.Claim.FullText;
        var isCut = others.Contains(null) || claim.Length > LongestClaim || shown.Exists(one => one.Passage.Text.Length > room);
        var doubt = shown.Select(one => one.Passage.Doubt).FirstOrDefault(doubt => doubt is not null)
            ?? own.Claim.Ambiguity
            ?? (own.MatchesEarlierWords ? LexicalCheck.MatchesEarlier : null);
        var passage = string.Join("\n\n", shown.Select(one => Excerpt(one, room)).Distinct());
        return new(
            Surrogates.Cut(claim, LongestClaim),
            Surrogates.Mend(passage),
            doubt ?? (isCut ? "The judge saw only a piece of what the model read." : null),
            others.Count == 0 && own.IsInOneLanguage ? Shortfall.Of(own) : null);
    }

    /// <summary>The title, and as much as there is room for around the evidence.</summary>
    private static string Excerpt(Comparison comparison, int room)
    {
        var text = comparison.Passage.Text.Span;
        var start = Math.Clamp(comparison.EvidenceStart - room / 2, 0, Math.Max(text.Length - room, 0));
        var title = comparison.Passage.Title is { Length: <= 500 } name && !text.StartsWith(name) ? $"{name}\n" : "";
        return $"{title}{text.Slice(start, Math.Min(room, text.Length))}";
    }
}
