using System.Buffers;
using System.Collections.Frozen;

namespace Citations.Core.Wording;

/// <summary>What a number counts. Only numbers of one measure can agree or conflict.</summary>
internal enum Measure
{
    Time,
    Length,
    Area,
    Mass,
    Volume,
    Data,
    Temperature,
    Share,
    Money,

    /// <summary>A half of the day.</summary>
    Clock,

    /// <summary>The month of a date.</summary>
    Month,
}

/// <param name="Measure">What it measures.</param>
/// <param name="Names">Its spellings.</param>
/// <param name="Size">In the measure's base unit. Not a number where there is no fixed rate.</param>
/// <param name="Zero">Where its scale has the base unit's zero.</param>
internal sealed record Unit(Measure Measure, string Names, double Size = double.NaN, double Zero = 0)
{
    private const double Day = 86400;

    public static Unit Afternoon { get; } = new(Measure.Clock, "pm");

    private static readonly Unit BusinessDay = new(Measure.Time, "workday workdays", Day);

    private static readonly Unit[] All =
    [
        Afternoon,
        BusinessDay,
        new(Measure.Clock, "am"),
        new(Measure.Time, "ms millisecond milliseconds", 0.001),
        new(Measure.Time, "sec secs second seconds 秒", 1),
        new(Measure.Time, "min mins minute minutes 分钟 分鐘", 60),
        new(Measure.Time, "h hr hrs hour hours 小时 小時 時間", 3600),
        new(Measure.Time, "day days 天 日間", Day),
        new(Measure.Time, "wk week weeks 周 週間", 7 * Day),
        new(Measure.Time, "month months 个月 個月 ヶ月 か月", 30.4375 * Day),
        new(Measure.Time, "yr yrs year years", 365.25 * Day),
        new(Measure.Time, "decade decades", 3652.5 * Day),
        new(Measure.Length, "mm millimeter millimeters millimetre millimetres", 0.001),
        new(Measure.Length, "cm centimeter centimeters centimetre centimetres 厘米", 0.01),
        new(Measure.Length, "m meter meters metre metres 米", 1),
        new(Measure.Length, "km kilometer kilometers kilometre kilometres 公里", 1000),
        new(Measure.Length, "inch inches", 0.0254),
        new(Measure.Length, "ft foot feet", 0.3048),
        new(Measure.Length, "mi mile miles", 1609.344),
        new(Measure.Area, "acre acres", 4046.86),
        new(Measure.Area, "hectare hectares", 10_000),
        new(Measure.Mass, "mcg \u00b5g \u03bcg microgram micrograms", 1e-6),
        new(Measure.Mass, "mg milligram milligrams", 0.001),
        new(Measure.Mass, "g gram grams 克", 1),
        new(Measure.Mass, "kg kilo kilos kilogram kilograms 公斤", 1000),
        new(Measure.Mass, "ton tons tonne tonnes", 1e6),
        new(Measure.Mass, "oz ounce ounces", 28.3495),
        new(Measure.Mass, "lb lbs", 453.592),
        new(Measure.Volume, "ml milliliter milliliters millilitre millilitres", 0.001),
        new(Measure.Volume, "l liter liters litre litres", 1),
        new(Measure.Volume, "gallon gallons", 3.78541),
        new(Measure.Data, "kb kib kilobyte kilobytes", 1e3),
        new(Measure.Data, "mb mib megabyte megabytes", 1e6),
        new(Measure.Data, "gb gib gigabyte gigabytes", 1e9),
        new(Measure.Data, "tb tib terabyte terabytes", 1e12),
        new(Measure.Temperature, "°c ℃ celsius", 1),
        new(Measure.Temperature, "°f ℉ fahrenheit", 5.0 / 9, Zero: 32),
        new(Measure.Share, "% ％ percent pct prozent", 1),
        new(Measure.Money, "$ usd dollar dollars 美元"),
        new(Measure.Money, "€ eur euro euros 欧元"),
        new(Measure.Money, "£ gbp"),
        new(Measure.Money, "¥ jpy cny yen yuan 円 元"),
        new(Measure.Money, "₹ inr rupee rupees"),
    ];

    private static readonly FrozenDictionary<string, Unit>.AlternateLookup<ReadOnlySpan<char>> ByName = All
        .SelectMany(unit => unit.Names.Split(' ').Select(name => KeyValuePair.Create(name, unit)))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly SearchValues<char> Firsts = SearchValues.Create([.. All
        .SelectMany(unit => unit.Names.Split(' '))
        .SelectMany(name => new[] { name[0], char.ToUpperInvariant(name[0]) })]);

    public static Unit MonthOfYear { get; } = new(Measure.Month, "");

    public static Unit? Named(ReadOnlySpan<char> name) =>
        Firsts.Contains(name[0]) && ByName.TryGetValue(name, out var unit) ? unit : null;

    /// <summary>The unit that a text starts with, and the length of its name.</summary>
    public static (Unit? Unit, int Length) At(ReadOnlySpan<char> text)
    {
        foreach (var (phrase, name) in text is ['a' or 'A' or 'b' or 'c' or 'd' or 'p' or 'P' or 'w' or '°', _, _, ..] ? Phrases : [])
        {
            if (char.ToLowerInvariant(text[0]) == phrase[0] && text.StartsWith(phrase, StringComparison.OrdinalIgnoreCase))
            {
                return (Named(name), phrase.Length);
            }
        }

        var word = Tokens.LeadingWord(text[..Math.Min(text.Length, 16)]);
        for (var length = word > 0 ? word : Math.Min(2, text.Length); length >= Math.Max(word, 1); length--)
        {
            if (Named(text[..length]) is { } unit)
            {
                return (unit, length);
            }
        }

        return default;
    }

    /// <summary>Another unit's value in this one. Not a number if there is no fixed rate between the two.</summary>
    public double Convert(double value, Unit from) => ReferenceEquals(this, from) ? value
        : Measure == from.Measure ? (value - from.Zero) * from.SizeBeside(this) / SizeBeside(from) + Zero
        : double.NaN;

    /// <summary>A week has five business days.</summary>
    private double SizeBeside(Unit other) => ReferenceEquals(this, BusinessDay) && other.Size > Day ? 7 * Day / 5 : Size;

    private static (string Phrase, string Name)[] Phrases { get; } =
    [
        ("per cent", "%"), ("degrees celsius", "°c"), ("degrees fahrenheit", "°f"), ("° c", "°c"), ("° f", "°f"),
        ("a.m", "am"), ("p.m", "pm"),
        ("business days", "workday"), ("business day", "workday"), ("working days", "workday"), ("calendar days", "day"),
    ];
}
