using System.Numerics;

namespace Citations.Core.Wording;

internal enum TokenKind
{
    Word,

    /// <summary>A run of digits.</summary>
    Digits,

    /// <summary>One character of a script without spaces.</summary>
    Glyph,

    EndOfSentence,
}

/// <summary>Walks a text in any script.</summary>
internal ref struct Tokens(ReadOnlySpan<char> text)
{
    // Text that was taken from a web page runs its headings into the next word.
    private const int ShortestGluedWord = 4;

    private readonly ReadOnlySpan<char> _text = text;

    public TokenKind Kind { get; private set; }

    public int Start { get; private set; }

    public int End { get; private set; }

    public readonly TextRange Range => new(Start, End);

    public readonly ReadOnlySpan<char> Text => _text[Start..End];

    public readonly ReadOnlySpan<char> Before => _text[..Start];

    /// <summary>The token and all that follows it.</summary>
    public readonly ReadOnlySpan<char> Rest => _text[Start..];

    public void Lengthen(int length) => End = Start + length;

    public bool MoveNext()
    {
        var text = _text;
        for (var at = End; at < text.Length; at++)
        {
            switch (Letters.KindOf(text[at]))
            {
                case CharKind.Gap:
                    continue;
                case CharKind.Letter or CharKind.Capital:
                    return Take(TokenKind.Word, at, EndOfWord(text, at));
                case CharKind.Digit:
                    return Take(TokenKind.Digits, at, at + LeadingDigits(text[at..]));
                case CharKind.Glyph:
                    return Take(TokenKind.Glyph, at, at + 1);
                case CharKind.Stop when EndsSentence(text, at):
                    return Take(TokenKind.EndOfSentence, at, at + 1);
            }
        }

        return false;
    }

    /// <summary>Passes over the plain ASCII words that are not wanted, as most are not. Returns how many.</summary>
    public int SkipWords(WordStarts wanted, int most)
    {
        var skipped = 0;
        while (_text.Length - End >= AsciiBlock.Length)
        {
            var text = _text.Slice(End, AsciiBlock.Length);
            var (starts, ends) = AsciiBlock.PlainWordsIn(text);
            var passed = 0;
            for (; ends != 0; (starts, ends) = (starts & (starts - 1), ends & (ends - 1)), skipped++)
            {
                var (start, end) = (BitOperations.TrailingZeroCount(starts), BitOperations.TrailingZeroCount(ends));
                if (skipped == most || wanted.MayHave(text[start..end]))
                {
                    break;
                }

                passed = end;
            }

            End += passed;
            if (ends != 0 || passed < AsciiBlock.Length / 2)
            {
                break;
            }
        }

        return skipped;
    }

    public static int LeadingWord(ReadOnlySpan<char> text) =>
        !text.IsEmpty && Letters.KindOf(text[0]) >= CharKind.Capital ? EndOfWord(text, 0) : 0;

    public static int LeadingDigits(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && Letters.KindOf(text[length]) == CharKind.Digit)
        {
            length++;
        }

        return length;
    }

    private static int EndOfWord(ReadOnlySpan<char> text, int start)
    {
        for (var end = start + 1; ; end++)
        {
            while (end < text.Length && char.IsAsciiLetterLower(text[end]))
            {
                end++;
            }

            var next = end < text.Length ? Letters.KindOf(text[end]) : CharKind.Gap;
            var isGlued = next == CharKind.Capital && end - start >= ShortestGluedWord && char.IsLower(text[end - 1]);
            if (next < CharKind.Capital || isGlued)
            {
                return end;
            }
        }
    }

    private static bool EndsSentence(ReadOnlySpan<char> text, int at)
    {
        var next = text[(at + 1)..] is [' ', var afterSpace, ..] ? afterSpace : at + 1 < text.Length ? text[at + 1] : ' ';
        if (text[at] != '.')
        {
            return !char.IsLower(next);
        }

        var followsInitial = text[..at] is [_] or [.., ' ' or '.', _] && char.IsLetter(text[at - 1]);
        var isInNumber = at + 1 < text.Length && char.IsDigit(text[at + 1]);
        return !char.IsLower(next) && !followsInitial && !isInNumber;
    }

    private bool Take(TokenKind kind, int start, int end)
    {
        (Kind, Start, End) = (kind, start, end);
        return true;
    }
}
