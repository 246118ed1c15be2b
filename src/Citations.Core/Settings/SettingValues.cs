using System.Globalization;
using System.Text.Json;

namespace Citations.Core.Settings;

/// <summary>How values are spelled in settings. Each parser gives null for text that it cannot read.</summary>
internal static class SettingValues
{
    public static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static bool? Flag(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => null,
    };

    public static TimeSpan? Duration(string text)
    {
        var (amount, unit) = Quantity(text);
        var milliseconds = amount * unit switch
        {
            "MS" => 1,
            "S" => 1e3,
            "M" => 60e3,
            "H" => 3600e3,
            "D" => 86400e3,
            "" when amount == 0 => 0,
            _ => double.NaN,
        };
        return milliseconds <= TimeSpan.FromDays(36500).TotalMilliseconds ? TimeSpan.FromMilliseconds(milliseconds) : null;
    }

    public static long? Size(string text)
    {
        var (amount, unit) = Quantity(text);
        var bytes = amount * unit switch
        {
            "" or "B" => 1,
            "KB" or "KIB" => 1L << 10,
            "MB" or "MIB" => 1L << 20,
            "GB" or "GIB" => 1L << 30,
            "TB" or "TIB" => 1L << 40,
            _ => double.NaN,
        };
        return bytes < long.MaxValue ? (long)bytes : null;
    }

    private static (double Amount, string Unit) Quantity(string text)
    {
        var unitStart = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        var isNumber = double.TryParse(text.AsSpan(0, unitStart), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var amount);
        return (isNumber ? amount : double.NaN, text[unitStart..].Trim().ToUpperInvariant());
    }
}
