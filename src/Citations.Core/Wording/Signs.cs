namespace Citations.Core.Wording;

/// <summary>Tells a minus sign from the dash of a range, of a tolerance, or of a sentence.</summary>
internal static class Signs
{
    /// <summary>The length of the dash or the word for minus that a text ends with, or 0.</summary>
    public static int LengthAtEndOf(ReadOnlySpan<char> text) =>
        text is [.., '-' or '−' or '–' or '\u2011'] ? 1
        : text.EndsWith("零下") ? "零下".Length
        : text.EndsWith("minus ", StringComparison.OrdinalIgnoreCase) ? "minus ".Length
        : 0;

    /// <summary>With the sign that the text before it gives. Where that cannot be told, it has both readings.</summary>
    public static Quantity Signed(this in Quantity number, ReadOnlySpan<char> before)
    {
        var length = LengthAtEndOf(before);
        var lead = before[..^length];
        if (length == 0 || IsTolerance(lead))
        {
            return number;
        }

        var isDash = length == 1;
        var followsNumber = isDash && lead.TrimEnd("°º℃℉度CFcf ") is [.., >= '0' and <= '9'];
        var followsWord = isDash && lead is [.., var last] && Letters.KindOf(last) >= CharKind.Capital;
        return followsNumber && lead is not [.., ' '] ? number
            : followsNumber || followsWord ? number with { OrElse = -number.Value }
            : number with { Value = -number.Value };
    }

    private static bool IsTolerance(ReadOnlySpan<char> lead) =>
        lead.TrimEnd("/ ").EndsWith('+') || lead.EndsWith("plus or ") || lead.EndsWith("plus/");
}
