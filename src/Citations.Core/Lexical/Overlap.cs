namespace Citations.Core.Lexical;

/// <summary>What a passage has of a claim.</summary>
/// <param name="Anywhere">The terms that it has.</param>
/// <param name="Together">Those in the paragraph's length of it that has the most.</param>
/// <param name="InEvidence">Those in the sentence or two that have the most.</param>
/// <param name="Evidence">Where those sentences are.</param>
internal readonly record struct Overlap(TermSet Anywhere, TermSet Together, TermSet InEvidence, TextRange Evidence)
{
    private const int TokensTogether = 140;

    /// <summary>Reads the passage once.</summary>
    public static Overlap Of(ClaimTerms claim, ReadOnlySpan<char> passage)
    {
        Span<int> lastSeen = stackalloc int[TermSet.Capacity];
        var reach = Math.Max(TokensTogether, 3 * claim.Length);
        var (anywhere, window, best, bestWeight) = (default(TermSet), default(TermSet), default(TermSet), 0);
        var oldest = 0;
        var sentences = new BestSentences(claim);
        var reader = new TermReader(passage, claim);
        for (var position = 0; reader.MoveNext(); position += 1 + sentences.Pass(reader.Skip(sentences.Room)))
        {
            sentences.Add(reader.Found, reader.Token.End, reader.IsAtEndOfSentence);
            if (reader.Found.IsEmpty)
            {
                continue;
            }

            foreach (var term in reader.Found)
            {
                lastSeen[term] = position;
            }

            if (oldest <= position - reach)
            {
                (window, oldest) = SeenSince(position - reach + 1, window, lastSeen, position);
            }

            (anywhere, window) = (anywhere | reader.Found, window | reader.Found);
            if (!(window - best).IsEmpty && claim.WeightOf(window) is var weight && weight > bestWeight)
            {
                (best, bestWeight) = (window, weight);
            }
        }

        var evidence = sentences.Finish(passage);
        return new(anywhere, best, evidence.Terms, evidence.Range);
    }

    /// <summary>With what another text adds. The evidence stays this one's.</summary>
    public Overlap With(Overlap other) =>
        new(Anywhere | other.Anywhere, Together | other.Together, InEvidence | other.InEvidence, Evidence);

    /// <summary>The terms that were last seen at a position or later, and the earliest at which one of them was.</summary>
    private static (TermSet Terms, int Oldest) SeenSince(int start, TermSet terms, ReadOnlySpan<int> lastSeen, int now)
    {
        var oldest = now;
        foreach (var term in terms)
        {
            terms -= lastSeen[term] < start ? TermSet.Of(term) : default;
            oldest = lastSeen[term] < start ? oldest : Math.Min(oldest, lastSeen[term]);
        }

        return (terms, oldest);
    }
}
