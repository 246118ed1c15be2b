using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Citations.Core.Text;

internal static class Surrogates
{
    /// <summary>
    /// Puts U+FFFD for each half of a pair that stands alone, as it does in a title that was cut inside an emoji.
    /// Strict clients fail on one, so the gateway must not bring it into an answer.
    /// </summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static string? Mend(string? text) =>
        text.AsSpan().ContainsAnyInRange('\ud800', '\udfff') ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text!)) : text;

    /// <summary>The start of a text, mended if the cut goes through a pair.</summary>
    public static string Cut(ReadOnlySpan<char> text, int longest) => Mend(text[..Math.Min(text.Length, longest)].ToString());
}
