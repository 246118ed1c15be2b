using System.Collections.Frozen;

namespace Citations.Core.Wording;

/// <summary>English words for numbers and months.</summary>
internal static class NumberWords
{
    private const string Counts = """
        zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen
        """;

    private static readonly WordStarts Starts = new();

    private static readonly FrozenDictionary<string, double>.AlternateLookup<ReadOnlySpan<char>> Numbers = Table(
        Series(Counts, first: 0),
        Series("twenty thirty forty fifty sixty seventy eighty ninety", first: 20, step: 10),
        Series("second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth", first: 2));

    private static readonly FrozenDictionary<string, double>.AlternateLookup<ReadOnlySpan<char>> Months = Table(
        Series("january february march april may june july august september october november december", first: 1),
        Series("jan feb mar apr", first: 1),
        Series("jun jul aug sep oct nov dec", first: 6),
        Series("sept", first: 9));

    private static readonly FrozenDictionary<string, double>.AlternateLookup<ReadOnlySpan<char>> Scales = Table(
        Series("dozen", first: 12),
        Series("hundred", first: 100),
        Series("thousand k", first: 1e3, step: 0),
        Series("lakh", first: 1e5),
        Series("million millions mn mio millionen millones", first: 1e6, step: 0),
        Series("crore", first: 1e7),
        Series("billion bn mrd milliarde milliarden milliard milliards", first: 1e9, step: 0),
        Series("trillion tn", first: 1e12, step: 0));

    public static bool MayBeOne(ReadOnlySpan<char> word) => Starts.MayHave(word);

    /// <summary>Words that can stand for 1 in a passage, and are no number in a claim.</summary>
    public static bool MayStandForOne(ReadOnlySpan<char> word) => word is "a" or "an" or "one" or "One" or "first";

    /// <summary>Adds the words that could give a quantity.</summary>
    public static void AddTo(WordStarts starts, Quantity wanted)
    {
        starts.Add(Starts);
        if (wanted is { Value: 1 } or { Unit.Measure: not (Measure.Month or Measure.Clock) })
        {
            Array.ForEach(["a", "an", "first"], word => starts.Add(word));
        }
    }

    public static double? ScaleOf(ReadOnlySpan<char> word) =>
        !word.IsEmpty && MayBeOne(word) && Scales.TryGetValue(word, out var scale) ? scale : null;

    /// <summary>The number that a text starts with, given the length of its first word.</summary>
    public static Quantity? At(ReadOnlySpan<char> text, int length)
    {
        if (char.IsUpper(text[0]) && Months.TryGetValue(text[..length], out var month))
        {
            return new(month, 1, length) { Unit = Unit.MonthOfYear };
        }

        return ScaleOf(text[..length]) switch
        {
            null => Count(text, length, largestScale: 1000),
            _ when length <= 3 || text[length - 1] == 's' => null,
            (100 or 1000) and var scale => WithRest(new(scale, scale, length), text),
            var scale => new(scale.Value, 1, length),
        };
    }

    private static Quantity? Count(ReadOnlySpan<char> text, int length, double largestScale)
    {
        if (!Numbers.TryGetValue(text[..length], out var value))
        {
            return null;
        }

        var next = value >= 20 && text[length..] is ['-' or ' ', .. var rest] ? Words.Leading(rest) : default;
        var hasUnits = Numbers.TryGetValue(next, out var units) && units < 10;
        Quantity count = hasUnits ? new(value + units, 1, length + 1 + next.Length) : new(value, 1, length);
        var word = WordAfter(count, text);
        return ScaleOf(word) is { } scale and >= 100 && scale <= largestScale
            ? WithRest(new(count.Value * scale, scale, count.Length + 1 + word.Length), text)
            : count;
    }

    /// <summary>"Two hundred and fifty" is one number, and "two hundred and five hundred" are two.</summary>
    private static Quantity WithRest(Quantity round, ReadOnlySpan<char> text)
    {
        var after = text[round.Length..];
        var gap = after.StartsWith(" and ") ? 5 : after.StartsWith(' ') ? 1 : 0;
        var rest = after[gap..];
        return Count(rest, Words.Leading(rest).Length, round.Step / 10) is { } more && ScaleOf(WordAfter(more, rest)) != round.Step
            ? new(round.Value + more.Value, more.Step, round.Length + gap + more.Length)
            : round;
    }

    private static ReadOnlySpan<char> WordAfter(Quantity number, ReadOnlySpan<char> text) =>
        text[number.Length..] is [' ', .. var rest] ? Words.Leading(rest) : default;

    private static IEnumerable<KeyValuePair<string, double>> Series(string words, double first, double step = 1) =>
        words.Split(' ').Select((word, index) => KeyValuePair.Create(word, first + index * step));

    private static FrozenDictionary<string, double>.AlternateLookup<ReadOnlySpan<char>> Table(
        params IEnumerable<KeyValuePair<string, double>>[] series)
    {
        var table = series.SelectMany(words => words).ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);
        foreach (var word in table.Keys)
        {
            Starts.Add(word);
        }

        return table.GetAlternateLookup<ReadOnlySpan<char>>();
    }
}
