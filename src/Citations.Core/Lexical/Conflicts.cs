using Citations.Core.Wording;

namespace Citations.Core.Lexical;

/// <summary>Finds where a passage's evidence says something else than the claim, in the two ways that words alone can show.</summary>
internal static class Conflicts
{
    private const int TokensNegated = 3;

    private static readonly WordSet Negations = new("""
        not no never cannot neither nor without nicht kein keine nie ohne pas jamais sans non nunca não niet geen не нет без
        """);

    /// <summary>A number of the evidence that stands in the place of a missing one: it counts the same thing, and is not in the claim.</summary>
    public static TextRange? FindOtherNumber(ClaimTerms claim, TermSet missing, ReadOnlySpan<char> evidence)
    {
        for (var tokens = new Tokens(evidence); !(missing & claim.Numbers).IsEmpty && tokens.MoveNext();)
        {
            if (Quantities.Take(ref tokens) is not { } number)
            {
                continue;
            }

            var (given, range) = (number.Hedged(tokens.Before), number.RangeAt(tokens));
            if (IsPartOfASum(given, evidence, range) || !claim.Find(given).IsEmpty)
            {
                continue;
            }

            foreach (var (term, claimed) in claim.Quantities)
            {
                var isRival = !(missing & TermSet.Of(term)).IsEmpty
                    && claimed.IsAtOddsWith(given)
                    && !IsPartOfASum(claimed, claim.Text, claim[term].Range);
                if (isRival && (given.Unit is not null || given.IsYear || HasSameNeighbour(claim, claim[term].Range, evidence, range)))
                {
                    return range;
                }
            }
        }

        return null;
    }

    /// <summary>Whether one of the two denies something that both have, and the other denies nothing.</summary>
    public static bool DifferInNegation(ClaimTerms claim, ReadOnlySpan<char> evidence)
    {
        var (inClaim, inEvidence) = (Read(claim, claim.Text), Read(claim, evidence));
        return inClaim.Denies != inEvidence.Denies && !((inClaim.Denied | inEvidence.Denied) & inEvidence.Found).IsEmpty;
    }

    /// <summary>"1 hour and 30 minutes" is not added up, so neither of its parts can be held against another number.</summary>
    private static bool IsPartOfASum(Quantity number, ReadOnlySpan<char> text, TextRange range)
    {
        if (number.Unit is not { Measure: Measure.Time or Measure.Length or Measure.Mass } unit)
        {
            return false;
        }

        var before = text[..range.Start];
        var wordBefore = Words.Ending(before.EndsWith(" and ") ? before[..^5] : before.TrimEnd(", ")).TrimStart("0123456789");
        var larger = wordBefore.IsEmpty ? null : Unit.Named(wordBefore);
        var after = text[range.End..];
        var next = new Tokens(after.StartsWith(" and ") ? after[4..] : after);
        var smaller = next.MoveNext() && next.Before is "" or " " or ", " ? Quantities.Take(ref next)?.Unit : null;
        return (larger?.Measure == unit.Measure && larger.Size > unit.Size)
            || (smaller?.Measure == unit.Measure && smaller.Size < unit.Size);
    }

    /// <summary>Different words after the two may be units that are not known, so then the words before them show nothing.</summary>
    private static bool HasSameNeighbour(
        ClaimTerms claim, TextRange claimed, ReadOnlySpan<char> evidence, TextRange given)
    {
        var own = After(claim.Text, claimed);
        var other = After(evidence, given);
        var language = claim.Language ?? Language.English;
        var mayBeUnits = !own.IsEmpty && !other.IsEmpty && !(language.IsSmall(own) || language.IsSmall(other));
        return AreSame(claim, own, other) || (!mayBeUnits && AreSame(claim, Before(claim.Text, claimed), Before(evidence, given)));
    }

    private static ReadOnlySpan<char> Before(ReadOnlySpan<char> text, TextRange number) =>
        Words.Ending(text[..number.Start].TrimEnd(" -#:"));

    private static ReadOnlySpan<char> After(ReadOnlySpan<char> text, TextRange number)
    {
        var tokens = new Tokens(text[number.End..]);
        return tokens.MoveNext() && tokens.Start <= 1 && tokens.Kind is TokenKind.Word or TokenKind.Glyph ? tokens.Text : default;
    }

    private static bool AreSame(ClaimTerms claim, ReadOnlySpan<char> word, ReadOnlySpan<char> other) =>
        !word.IsEmpty && Stems.Of(word, claim.IsEnglish) == Stems.Of(other, claim.IsEnglish);

    private static (bool Denies, TermSet Denied, TermSet Found) Read(ClaimTerms claim, ReadOnlySpan<char> text)
    {
        var (denies, denied, found, reach) = (false, default(TermSet), default(TermSet), 0);
        for (var reader = new TermReader(text, claim); reader.MoveNext(); reach--)
        {
            found |= reader.Found;
            denied |= reach > 0 ? reader.Found : default;
            if (IsNegation(reader.Token))
            {
                (denies, reach) = (true, TokensNegated + 1);
            }
        }

        return (denies, denied, found);
    }

    private static bool IsNegation(Tokens token) => token.Text switch
    {
        "不" or "没" or "沒" => true,
        "t" => token.Before is [.., 'n', '\'' or '’'],
        var word => token.Kind == TokenKind.Word && Negations.Has(word) && !IsFigureOfSpeech(token.Rest[word.Length..]),
    };

    /// <summary>"Not only" and "No. 1" deny nothing.</summary>
    private static bool IsFigureOfSpeech(ReadOnlySpan<char> after) =>
        after.StartsWith(" only") || after.StartsWith(" just") || after.StartsWith('.');
}
