using System.Buffers;

namespace Citations.Core.Wording;

/// <summary>Reads a number that is written in digits, or in Chinese numerals.</summary>
internal static class Numerals
{
    private const string HanDigits = "零一二三四五六七八九";
    private const string HanSteps = "十百千";
    private const string Counters = "天日年月个個岁歲歳元円人次件倍周週小分秒公米名家种種台度%％";

    private static readonly SearchValues<char> HanNumerals = SearchValues.Create($"{HanDigits}{HanSteps}〇两兩");

    public static bool IsHan(char glyph) => HanNumerals.Contains(glyph);

    /// <summary>Takes either sign for the decimal point, and any of the usual ones between thousands.</summary>
    public static Quantity InDigits(ReadOnlySpan<char> text, bool followsPoint)
    {
        var length = Tokens.LeadingDigits(text);
        var value = ValueOf(text[..length]);
        if (followsPoint)
        {
            return new(value, 1, length);
        }

        var first = length;
        while (first <= 3 && value > 0 && GroupAt(text[length..], separator: text[first..]) is > 0 and var group)
        {
            value = value * (group == 3 ? 1000 : 100) + ValueOf(text.Slice(length + 1, group));
            length += 1 + group;
        }

        var decimals = text[length..] is ['.' or ',' or '．', .. var rest] ? Tokens.LeadingDigits(rest) : 0;
        var end = length + 1 + decimals;
        if (decimals > 0 && !(text[end..] is ['.' or ',', var next, ..] && char.IsDigit(next)))
        {
            var step = Math.Pow(10, -decimals);
            return new(value + ValueOf(text[(length + 1)..end]) * step, step, end);
        }

        var mayBeDecimal = length == first + 4 && text[first] is '.' or ',';
        var last = length > first && value % 1000 == 0 ? 1000 : 0.001;
        return !mayBeDecimal ? new(value, Math.Max(last, 1), length)
            : text[first] == '.' ? new(value / 1000, 0.001, length) { OrElse = value }
            : new(value, last, length) { OrElse = value / 1000 };
    }

    /// <summary>These characters are also in ordinary words, so one by itself counts only before a word that it could count.</summary>
    public static Quantity? InHan(ReadOnlySpan<char> text)
    {
        var (total, group, digits, length) = (0.0, 0.0, 0.0, 0);
        for (; length < text.Length; length++)
        {
            if ((text[length] switch { '〇' => 0, '两' or '兩' => 2, var glyph => HanDigits.IndexOf(glyph) }) is >= 0 and var digit)
            {
                digits = digits * 10 + digit;
            }
            else if (HanSteps.IndexOf(text[length]) is >= 0 and var power)
            {
                (group, digits) = (group + Math.Max(digits, 1) * Math.Pow(10, power + 1), 0);
            }
            else if (length > 0 && HanScale(text[length]) is { } scale)
            {
                (total, group, digits) = (total + (group + digits) * scale, 0, 0);
            }
            else
            {
                break;
            }
        }

        var counts = length < text.Length && (text[..length] is ['一'] ? Counters[..4] : Counters).Contains(text[length]);
        return length > 1 || (length == 1 && counts) ? new(total + group + digits, 1, length) : null;
    }

    public static double? HanScale(char glyph) => glyph switch
    {
        '万' or '萬' or '만' => 1e4,
        '亿' or '億' or '억' => 1e8,
        _ => null,
    };

    /// <summary>The digits of the next group: three, or as in India two before another group.</summary>
    private static int GroupAt(ReadOnlySpan<char> text, ReadOnlySpan<char> separator)
    {
        if (text is not [',' or '.' or ' ' or '\u00a0' or '\u202f' or '\'' or '’', .. var rest] || text[0] != separator[0])
        {
            return 0;
        }

        var digits = Tokens.LeadingDigits(rest);
        var isPair = digits == 2 && rest[2..] is [',', .. var next] && text[0] == ',' && Tokens.LeadingDigits(next) is 2 or 3;
        return digits == 3 || isPair ? digits : 0;
    }

    private static double ValueOf(ReadOnlySpan<char> digits)
    {
        var value = 0.0;
        foreach (var digit in digits)
        {
            value = value * 10 + (char.IsAsciiDigit(digit) ? digit - '0' : char.GetNumericValue(digit));
        }

        return value;
    }
}
