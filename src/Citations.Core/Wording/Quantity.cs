namespace Citations.Core.Wording;

/// <summary>How the words around a number loosen or tighten it.</summary>
internal enum Hedge
{
    None,

    /// <summary>A version or a model's number, which is not rounded.</summary>
    Exactly,

    About,
    Over,
    Under,

    /// <summary>"The 1990s", or a century: "the 1800s".</summary>
    Decade,
}

/// <summary>A number as a text gives it, with its unit.</summary>
/// <param name="Value">Its size.</param>
/// <param name="Step">The size of its last digit that counts: 100,000 for "2.5 million", and 1,000 for "12,000".</param>
/// <param name="Length">The characters that it takes.</param>
internal readonly record struct Quantity(double Value, double Step, int Length)
{
    private const double MostRounding = 0.05;
    private const double MostRoughness = 0.2;

    /// <summary>Another way to read it: "1.500" is 1500 or 1.5, and "2 pm" is 14.</summary>
    public double? OrElse { get; init; }

    public Unit? Unit { get; init; }

    public Hedge Hedge { get; init; }

    /// <summary>Whether it is a part of a date in digits, and so may be a month.</summary>
    public bool IsInDate { get; init; }

    public bool IsYear => this is { Value: >= 1000 and <= 2100, Step: 1, Unit: null, OrElse: null };

    public bool IsBound => Hedge is Hedge.Over or Hedge.Under;

    private bool IsMonth => ReferenceEquals(Unit, Unit.MonthOfYear);

    /// <summary>Where it is written, with its sign, if a token has just taken it.</summary>
    public TextRange RangeAt(Tokens token) => Value < 0 ? new(token.Start - Signs.LengthAtEndOf(token.Before), token.End) : token.Range;

    /// <summary>Whether a passage's number bears this one out: it is the same, or is so after converting and rounding.</summary>
    public bool IsGivenBy(in Quantity other)
    {
        if (IsMonth != other.IsMonth && !IsInDate && !other.IsInDate)
        {
            return false;
        }

        var value = InOwnUnit(other);
        var isConverted = Unit is not null && other.Unit is not null && !ReferenceEquals(Unit, other.Unit);
        return IsNear(value)
            || (isConverted ? Math.Abs(value - Value) <= Math.Abs(Value) * MostRounding : other.OrElse is { } second && IsNear(second))
            || (Admits(other) && (Hedge == Hedge.Decade || Math.Abs(value - Value) <= Value * MostRoughness));
    }

    /// <summary>Whether a passage's number that does not bear this one out counts the same thing, and rules it out.</summary>
    public bool IsAtOddsWith(in Quantity other) =>
        Unit?.Measure == other.Unit?.Measure
        && IsYear == other.IsYear
        && !Admits(other)
        && !MayBeRounded(InOwnUnit(other))
        && !(other.Hedge == Hedge.About && other.IsGivenBy(this));

    /// <summary>Whether a number is on the right side of this bound. Another bound is a rule of its own, not a case of this one.</summary>
    private bool Admits(in Quantity other) => !other.IsBound && Hedge switch
    {
        Hedge.Over => InOwnUnit(other) >= Value,
        Hedge.Under => InOwnUnit(other) <= Value,
        Hedge.Decade => other.Value >= Value && other.Value < Value + (Value % 100 == 0 && Value < 2000 ? 100 : 10),
        _ => false,
    };

    /// <summary>A large number may have been rounded to any of the zeros that it ends in.</summary>
    private bool MayBeRounded(double value)
    {
        const double SmallestRounded = 10_000;
        var step = 1.0;
        while (step < Value && Value % (10 * step) == 0)
        {
            step *= 10;
        }

        return Value >= SmallestRounded && Math.Abs(value - Value) <= Math.Min(step / 2, Value * MostRounding);
    }

    /// <summary>Not a number if there is no fixed rate between the two.</summary>
    private double InOwnUnit(in Quantity other) =>
        Unit is null || other.Unit is null ? other.Value : Unit.Convert(other.Value, other.Unit);

    private bool IsNear(double value) => IsNear(Value, value) || (OrElse is { } second && IsNear(second, value));

    // "12,000" may stand for 12,300, but "30" does not stand for 28. A half is rounded up, and never down.
    private bool IsNear(double own, double value)
    {
        var half = Math.Abs(own) > Math.Abs(value) ? 0.501 : 0.499;
        var reach = IsYear || IsMonth || Hedge == Hedge.Exactly ? 0
            : Hedge == Hedge.About ? Math.Abs(own) * MostRoughness
            : Math.Min(Step * half, Math.Abs(own) * MostRounding);
        return Math.Abs(own - value) <= reach;
    }
}
