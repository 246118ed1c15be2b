namespace Citations.Core.Wording;

/// <summary>Reads a number together with what stands around it: a currency, a scale, a unit, or a time of day.</summary>
internal static class Quantities
{
    private static readonly WordSet About = new("about around approximately roughly nearly almost some estimated etwa rund");
    private static readonly WordSet Over = new("over above least more greater longer older");
    private static readonly WordSet Under = new("under below most less fewer shorter younger");
    private static readonly WordSet Suffixes = new("st nd rd th");

    /// <summary>The quantity that starts at the current token, if one does. The token then takes all of it.</summary>
    public static Quantity? Take(ref Tokens tokens)
    {
        var text = tokens.Rest;
        var number = tokens.Kind switch
        {
            TokenKind.Digits => InDigits(text, tokens.Before),
            TokenKind.Glyph when Numerals.IsHan(text[0]) => Numerals.InHan(text),
            TokenKind.Word when NumberWords.MayBeOne(tokens.Text) => NumberWords.At(text, tokens.Text.Length),
            _ => null,
        };
        if (number is not { } quantity)
        {
            return null;
        }

        quantity = quantity.Unit is null ? Completed(quantity, text) : quantity;

        // "One" is more often a pronoun.
        if (tokens.Kind == TokenKind.Word && quantity is { Value: 1, Unit: null })
        {
            return null;
        }

        tokens.Lengthen(quantity.Length);
        if (quantity.Unit?.Measure == Measure.Temperature)
        {
            return quantity.Signed(tokens.Before);
        }

        var currency = tokens.Before.TrimEnd(' ') is [.., var sign] && !char.IsLetter(sign) ? Unit.Named([sign]) : null;
        return currency?.Measure == Measure.Money ? AsMoney(quantity, currency) : quantity;
    }

    /// <summary>With the hedge that the words before it give, which takes longer to read than most numbers are worth.</summary>
    public static Quantity Hedged(this in Quantity quantity, ReadOnlySpan<char> before)
    {
        before = before.TrimEnd(" $€£*");
        before = before is [.., 't', 'h', 'a', 'n'] ? before[..^4].TrimEnd() : before;
        var word = Words.Ending(before);
        var isDenied = Words.Ending(before[..^word.Length].TrimEnd()) is "no" or "No" or "not" or "Not";
        var isVersion = quantity is { Unit: null, Step: < 1 } && (word is [>= 'A' and <= 'Z', ..] or "v" or "version");
        var hedge = before is [.., '~' or '约' or '約'] || About.Has(word) ? Hedge.About
            : Over.Has(word) ? (isDenied ? Hedge.Under : Hedge.Over)
            : Under.Has(word) ? (isDenied ? Hedge.Over : Hedge.Under)
            : isVersion ? Hedge.Exactly
            : quantity.Hedge;
        return quantity with { Hedge = hedge };
    }

    private static Quantity InDigits(ReadOnlySpan<char> text, ReadOnlySpan<char> before)
    {
        var number = Numerals.InDigits(text, followsPoint: before is [.., var digit, '.' or ','] && char.IsDigit(digit));
        var after = text[number.Length..];
        if (after is [':', .. var minutes] && Tokens.LeadingDigits(minutes) == 2)
        {
            number = new(number.Value + Numerals.InDigits(minutes, followsPoint: true).Value / 100, 0.01, number.Length + 3);
            after = text[number.Length..];
        }

        var suffix = Words.Leading(after);
        return suffix.Length == 2 && Suffixes.Has(suffix) ? number with { Length = number.Length + 2 }
            : suffix is "s" && number.IsYear ? number with { Hedge = Hedge.Decade, Length = number.Length + 1 }
            : number.Length == 2 && EndsInYearAndDash(before)
                ? number with { OrElse = CenturyOf(before) + number.Value, IsInDate = true }
            : number with { IsInDate = IsBetweenPartsOfADate(before, after) };
    }

    private static bool IsBetweenPartsOfADate(ReadOnlySpan<char> before, ReadOnlySpan<char> after) =>
        before is [.., >= '0' and <= '9', '-' or '/' or '.'] || after is ['月' or '월', ..] or ['/', >= '0' and <= '9', ..];

    private static bool EndsInYearAndDash(ReadOnlySpan<char> text) =>
        text is [.., '1' or '2', _, _, _, '-' or '–'] && Words.IsNumber(text[^5..^1]);

    private static int CenturyOf(ReadOnlySpan<char> yearAndDash) => 100 * Words.NumberOf(yearAndDash[^5..^3])!.Value;

    /// <summary>With what follows it.</summary>
    private static Quantity Completed(Quantity number, ReadOnlySpan<char> text)
    {
        var rangeEnd = number.IsYear || number.IsInDate ? default : RangeEndIn(text[number.Length..]);
        if (!rangeEnd.IsEmpty)
        {
            return AsStartOfRange(number, rangeEnd);
        }

        var scaled = WithScale(number, text);
        var isAtLeast = text[scaled.Length..] is ['+', ..] and not [_, >= '0' and <= '9', ..];
        return isAtLeast
            ? WithUnit(WithScale(scaled with { Length = scaled.Length + 1 }, text), text) with { Hedge = Hedge.Over }
            : WithUnit(scaled, text);
    }

    /// <summary>The text from a range's second number on, or none if no range goes on here.</summary>
    private static ReadOnlySpan<char> RangeEndIn(ReadOnlySpan<char> after)
    {
        var link = after is ['-' or '–', ..] ? 1 : after.StartsWith(" to ") ? 4 : 0;
        var rest = after[link..] is ['$' or '€' or '£', .. var amount] ? amount : after[link..];
        return link > 0 && rest is [>= '0' and <= '9', ..] ? rest : default;
    }

    /// <summary>The 2 of "2-3 million km" has the scale and the unit of the 3.</summary>
    private static Quantity AsStartOfRange(Quantity start, ReadOnlySpan<char> rest)
    {
        var bare = Numerals.InDigits(rest, followsPoint: false);
        var end = WithUnit(WithScale(bare, rest), rest);
        var scale = end.Value / bare.Value;
        return start.Value >= bare.Value || end.Unit?.Measure == Measure.Clock ? start
            : MayBeMillions(end) ? start with { OrElse = start.Value * 1e6 }
            : scale == 1 ? start with { Unit = end.Unit }
            : new(start.Value * scale, start.Step * scale, start.Length) { Unit = end.Unit, OrElse = start.Value };
    }

    private static Quantity WithScale(Quantity number, ReadOnlySpan<char> text)
    {
        var gap = GapAt(text[number.Length..]);
        var after = text[(number.Length + gap)..];
        var word = Words.Leading(after[..Math.Min(after.Length, 12)]);
        var (scale, length) = after is [var glyph, ..] && Numerals.HanScale(glyph) is { } han ? (han, 1)
            : (word is "B" && gap == 0 ? 1e9 : NumberWords.ScaleOf(word), word.Length);
        return scale is { } times
            ? new(number.Value * times, number.Step * times, number.Length + gap + length) { OrElse = number.OrElse * times }
            : number;
    }

    private static Quantity WithUnit(Quantity number, ReadOnlySpan<char> text)
    {
        var gap = GapAt(text[number.Length..]);
        var (unit, length) = Unit.At(text[(number.Length + gap)..]);
        var mayBeMillions = gap == 0 && length == 1 && text[number.Length] is 'm' or 'M';
        return unit is null ? number
            : ReferenceEquals(unit, Unit.Afternoon)
                ? number with { Unit = unit, OrElse = number.Value + 12, Length = number.Length + gap + length }
            : mayBeMillions ? number with { OrElse = number.Value * 1e6, Length = number.Length + 1 }
            : number with { Unit = unit, Length = number.Length + gap + length };
    }

    private static bool MayBeMillions(Quantity number) => number.OrElse >= 1e6 * number.Value;

    private static Quantity AsMoney(Quantity number, Unit currency) => MayBeMillions(number)
        ? new(number.Value * 1e6, number.Step * 1e6, number.Length) { Unit = currency }
        : number with { Unit = currency };

    /// <summary>A space or a hyphen, after the end of any emphasis.</summary>
    private static int GapAt(ReadOnlySpan<char> text) => text switch
    {
        ['*', '*', ' ', ..] => 3,
        [' ' or '-' or '\u00a0' or '\u202f', ..] => 1,
        _ => 0,
    };
}
