using System.Collections.Frozen;
using System.Numerics;
using System.Text;

namespace Citations.Core.Wording;

/// <summary>Tells a text's language. Each small word, and each word in a script of its own, votes for the languages that have it.</summary>
internal static class LanguageVotes
{
    private const int PieceLength = 120;

    private static readonly FrozenDictionary<string, uint>.AlternateLookup<ReadOnlySpan<char>> BySmallWord = Language.All.Index()
        .SelectMany(language => language.Item.SmallWords.Select(word => (Word: word, Bit: 1u << language.Index)))
        .AggregateBy(pair => pair.Word, 0u, (bits, pair) => bits | pair.Bit)
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly int FirstByScript = Language.All.TakeWhile(language => language.Writes is null).Count();

    /// <summary>Null if the text shows no language, or more than one.</summary>
    /// <param name="text">The text.</param>
    /// <param name="english">Tells which other words are English.</param>
    public static Language? Count(ReadOnlySpan<char> text, Rarity english) =>
        CountAll(Sample(text, pieces: 3), english)
        ?? (text.Length > 3 * PieceLength ? CountAll(Sample(text, pieces: 16), english) : null);

    /// <summary>From all over the text, since a page can start in one language and go on in another.</summary>
    private static ReadOnlySpan<char> Sample(ReadOnlySpan<char> text, int pieces)
    {
        if (text.Length <= pieces * PieceLength)
        {
            return text;
        }

        var sample = new StringBuilder(pieces * PieceLength + pieces);
        for (var index = 0; index < pieces; index++)
        {
            var piece = text.Slice((int)((long)index * (text.Length - PieceLength) / (pieces - 1)), PieceLength);

            // Half of a word could pass for a small word of another language.
            var (start, end) = (piece.IndexOf(' '), piece.LastIndexOf(' '));
            sample.Append(end - start > PieceLength / 2 ? piece[start..end] : piece).Append(' ');
        }

        return sample.ToString();
    }

    private static Language? CountAll(ReadOnlySpan<char> text, Rarity english)
    {
        Span<int> votes = stackalloc int[Language.All.Count];
        var (voters, plainWords, englishWords) = (0, 0, 0);
        for (var tokens = new Tokens(text); tokens.MoveNext();)
        {
            var bits = tokens.Kind is TokenKind.Word or TokenKind.Glyph ? LanguagesOf(tokens.Text) : 0;
            if (bits == 0 && tokens.Kind == TokenKind.Word)
            {
                var isEnglish = english.Knows(Stems.Of(tokens.Text, isEnglish: true));

                // A name that is not known says nothing.
                plainWords += isEnglish || !char.IsUpper(tokens.Text[0]) ? 1 : 0;
                englishWords += isEnglish ? 1 : 0;
            }

            for (voters += bits == 0 ? 0 : 1; bits != 0; bits &= bits - 1)
            {
                votes[BitOperations.TrailingZeroCount(bits)]++;
            }
        }

        return Winner(votes, voters, englishShare: plainWords == 0 ? 0.5 : (double)englishWords / plainWords);
    }

    private static uint LanguagesOf(ReadOnlySpan<char> word)
    {
        const char FirstOtherScript = '\u0370';
        if (BySmallWord.TryGetValue(word, out var bits) || word[0] < FirstOtherScript)
        {
            // A capital by itself is an initial.
            return word is [>= 'B' and <= 'Z'] ? 0 : bits;
        }

        for (var index = FirstByScript; index < Language.All.Count; index++)
        {
            bits |= Language.All[index].Writes!(word[0]) ? 1u << index : 0;
        }

        return bits;
    }

    private static Language? Winner(Span<int> votes, int voters, double englishShare)
    {
        var most = 0;
        foreach (var count in votes)
        {
            most = Math.Max(most, count);
        }

        // Short small words are much alike in many languages, so the other words decide whether it is English.
        var englishNeeds = votes.Count(most) == 1 && most > 1 ? 0.25 : 0.6;
        if (votes[0] == most && englishShare >= englishNeeds)
        {
            return IsMixed(most, voters) ? null : Language.English;
        }

        var winner = votes[1..].IndexOf(most) + 1;
        var isClear = winner > 0 && most > 0 && (votes[1..].Count(most) == 1 || winner >= FirstByScript);
        return isClear && !IsMixed(most, voters) ? Language.All[winner] : null;
    }

    private static bool IsMixed(int votes, int voters) => votes < 0.7 * voters - 1;
}
