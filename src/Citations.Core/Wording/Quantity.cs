namespace Citations.Core.Wording;

/// <summary>A number as a text gives it, with its unit.</summary>
/// <param name="Value">Its size.</param>
/// <param name="Step">The size of its last digit: 100,000 for "2.5 million".</param>
/// <param name="Length">The characters that it takes.</param>
internal readonly record struct Quantity(double Value, double Step, int Length)
{
    private const double MostRounding = 0.05;
    private const double MostRoughness = 0.2;

    /// <summary>Another way to read it: "1.500" is 1500 or 1.5, and "2 pm" is 14.</summary>
    public double? OrElse { get; init; }

    public Unit? Unit { get; init; }

    /// <summary>Whether a word such as "about" or "over" stands before it.</summary>
    public bool IsRough { get; init; }

    public bool IsYear => this is { Value: >= 1000 and <= 2100, Step: 1, Unit: null, OrElse: null };

    /// <summary>Whether a passage's number bears this one out: it is the same, or is so after converting and rounding.</summary>
    public bool IsGivenBy(Quantity other)
    {
        if (Unit is null || other.Unit is null || ReferenceEquals(Unit, other.Unit))
        {
            return IsNear(other.Value) || (other.OrElse is { } second && IsNear(second));
        }

        var converted = Unit.FromBase(other.Unit.ToBase(other.Value));
        return Unit.Measure == other.Unit.Measure && Math.Abs(converted - Value) <= Math.Max(Slack(Value), Value * MostRounding);
    }

    public bool IsSameKindAs(Quantity other) => Unit?.Measure == other.Unit?.Measure && IsYear == other.IsYear;

    private bool IsNear(double value) => IsNear(Value, value) || (OrElse is { } second && IsNear(second, value));

    private bool IsNear(double own, double value) => Math.Abs(own - value) <= Slack(own);

    private double Slack(double own)
    {
        if (IsYear || ReferenceEquals(Unit, Unit.MonthOfYear))
        {
            return 0;
        }

        // "12,000" may stand for 12,300, but "30" does not stand for 28.
        var step = own >= 1000 && own % 1000 == 0 ? Math.Max(Step, 1000) : Step;
        return IsRough ? own * MostRoughness : Math.Min(step * 0.5001, own * MostRounding);
    }
}
