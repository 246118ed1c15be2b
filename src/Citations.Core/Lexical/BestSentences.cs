namespace Citations.Core.Lexical;

/// <summary>Follows a passage's tokens, and keeps the sentence, or the two in a row, that have the most of a claim.</summary>
internal struct BestSentences(ClaimTerms claim)
{
    // Tables and Thai have no full stops.
    private const int MostTokens = 70;

    // A second sentence has to add about one word.
    private const int CostOfSecond = 9;

    private (int Start, TermSet Terms) _previous;
    private (int Start, TermSet Terms) _current;
    private int _tokens;
    private (TextRange Range, TermSet Terms, int Weight) _best;

    /// <summary>How many more tokens cannot end the sentence by its length.</summary>
    public readonly int Room => MostTokens - _tokens - 1;

    /// <summary>Counts tokens that give no term, and returns their number.</summary>
    public int Pass(int tokens)
    {
        _tokens += tokens;
        return tokens;
    }

    public void Add(TermSet found, int end, bool endsSentence)
    {
        _current.Terms |= found;
        if (++_tokens == MostTokens || endsSentence)
        {
            EndSentence(end);
        }
    }

    public (TermSet Terms, TextRange Range) Finish(ReadOnlySpan<char> passage)
    {
        EndSentence(passage.Length);
        var start = _best.Range.End - _best.Range.In(passage).TrimStart(" \t\r\n\"')”’」").Length;
        return (_best.Terms, new TextRange(start, _best.Range.End).Trim(passage));
    }

    private void EndSentence(int end)
    {
        if (!_current.Terms.IsEmpty)
        {
            Consider(_current.Start, end, _current.Terms, cost: 0);
            Consider(_previous.Start, end, _previous.Terms | _current.Terms, CostOfSecond);
        }

        // A blank line is no sentence.
        _previous = _tokens > 1 || !_current.Terms.IsEmpty ? _current : _previous;
        (_current, _tokens) = ((end, default), 0);
    }

    private void Consider(int start, int end, TermSet terms, int cost)
    {
        var weight = claim.WeightOf(terms) - cost;
        _best = weight > _best.Weight ? (new(start, end), terms, weight) : _best;
    }
}
