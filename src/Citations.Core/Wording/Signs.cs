namespace Citations.Core.Wording;

/// <summary>Tells a minus sign from the dash of a range.</summary>
internal static class Signs
{
    public static bool IsDash(char character) => character is '-' or '−' or '–' or '\u2011';

    /// <summary>With the sign that the text before it gives. Where that cannot be told, it has both readings.</summary>
    public static Quantity Signed(this in Quantity number, ReadOnlySpan<char> before)
    {
        var negative = number with { Value = -number.Value };
        if (before is not [.. var lead, var dash] || !IsDash(dash))
        {
            var isSpeltOut = before.EndsWith("minus ", StringComparison.OrdinalIgnoreCase) || before.EndsWith("零下");
            return isSpeltOut ? negative : number;
        }

        var followsNumber = lead.TrimEnd(' ').TrimEnd("°℃℉CF ") is [.., >= '0' and <= '9'];
        return !followsNumber ? negative : lead is [.., ' '] ? number with { OrElse = negative.Value } : number;
    }
}
