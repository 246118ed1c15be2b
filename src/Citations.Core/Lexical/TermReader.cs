using Citations.Core.Wording;

namespace Citations.Core.Lexical;

/// <summary>Walks a passage, and says of each token which of a claim's terms it gives.</summary>
internal ref struct TermReader(ReadOnlySpan<char> passage, ClaimTerms claim)
{
    private readonly bool _readsNumbers = !claim.Numbers.IsEmpty;
    private Tokens _tokens = new(passage);
    private GlyphRuns _run;

    public readonly Tokens Token => _tokens;

    public readonly bool IsAtEndOfSentence => _tokens.Kind == TokenKind.EndOfSentence;

    public TermSet Found { get; private set; }

    /// <summary>Passes over words that give no term, and returns how many.</summary>
    public int Skip(int most) => _tokens.SkipWords(claim.Starts, most);

    public bool MoveNext()
    {
        if (!_tokens.MoveNext())
        {
            return false;
        }

        Found = _tokens.Kind switch
        {
            TokenKind.Word => claim.Find(_tokens.Text),
            TokenKind.Glyph when _run.TryAdd(_tokens.Text[0], _tokens.Start) => claim.Find(_run, _tokens.Text[0]),
            _ => default,
        };
        if (_readsNumbers && MayBeNumber())
        {
            ReadNumber();
        }

        return true;
    }

    private readonly bool MayBeNumber() => _tokens.Kind switch
    {
        TokenKind.Word => NumberWords.MayBeOne(_tokens.Text) || NumberWords.MayStandForOne(_tokens.Text),
        TokenKind.Glyph => Numerals.IsHan(_tokens.Text[0]),
        var kind => kind == TokenKind.Digits,
    };

    private void ReadNumber()
    {
        var whole = _tokens;
        if (Quantities.Take(ref whole) is { } quantity)
        {
            Found |= claim.Find(claim.HasBound ? quantity.Hedged(whole.Before) : quantity);

            // A unit's name can be one of the claim's words too, so only the number itself is passed over.
            _tokens.Lengthen(Math.Max(_tokens.Text.Length, LengthOfNumber(whole.Text)));
        }
        else if (NumberWords.MayStandForOne(_tokens.Text) && _tokens.Rest[_tokens.Text.Length..] is [' ', .. var next])
        {
            var unit = Unit.At(next).Unit;
            Found |= unit is not null || _tokens.Text.Length > 2 ? claim.Find(new Quantity(1, 1, 0) { Unit = unit }) : default;
        }
    }

    private static int LengthOfNumber(ReadOnlySpan<char> quantity)
    {
        var length = quantity.Length;
        while (char.IsDigit(quantity[0]) && !char.IsDigit(quantity[length - 1]))
        {
            length--;
        }

        return length;
    }
}
