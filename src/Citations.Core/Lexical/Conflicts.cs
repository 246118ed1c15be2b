using Citations.Core.Wording;

namespace Citations.Core.Lexical;

/// <summary>Finds where a passage's evidence says something else than the claim, in the two ways that words alone can show.</summary>
internal static class Conflicts
{
    private const int TokensNegated = 3;

    private static readonly WordSet Negations = new("not no never cannot neither nor nicht kein keine nie pas jamais non nunca não niet geen не нет");

    /// <summary>A number of the evidence that stands in the place of a missing one: it counts the same thing, and is not in the claim.</summary>
    public static TextRange? FindOtherNumber(ClaimTerms claim, TermSet missing, ReadOnlySpan<char> evidence)
    {
        for (var tokens = new Tokens(evidence); !(missing & claim.Numbers).IsEmpty && tokens.MoveNext();)
        {
            if (Quantities.Take(ref tokens) is not { } given || !claim.Find(given).IsEmpty)
            {
                continue;
            }

            var range = new TextRange(tokens.Start, tokens.End);
            foreach (var (term, claimed) in claim.Quantities)
            {
                var isRival = !(missing & TermSet.Of(term)).IsEmpty && claimed.IsSameKindAs(given);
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

    private static bool HasSameNeighbour(ClaimTerms claim, TextRange claimed, ReadOnlySpan<char> evidence, TextRange given) =>
        AreSame(claim, After(claim.Text, claimed), After(evidence, given)) || AreSame(claim, Before(claim.Text, claimed), Before(evidence, given));

    private static ReadOnlySpan<char> Before(ReadOnlySpan<char> text, TextRange number) => Words.Ending(text[..number.Start].TrimEnd(" -#:"));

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

    private static bool IsNegation(Tokens token) => token.Kind == TokenKind.Word
        && (token.Text is "t" ? token.Before is [.., 'n', '\'' or '’'] : Negations.Has(token.Text) && !IsFigureOfSpeech(token.Rest[token.Text.Length..]));

    /// <summary>"Not only" and "No. 1" deny nothing.</summary>
    private static bool IsFigureOfSpeech(ReadOnlySpan<char> after) => after.StartsWith(" only") || after.StartsWith(" just") || after.StartsWith('.');
}
