using System.Text;
using System.Text.RegularExpressions;

namespace Citations.Core.Markers.Syntaxes;

/// <summary>One spelling of the three delimiters, and what an id between them looks like.</summary>
internal sealed record Delimiters(string Start, string Separator, string End, Regex? IdPattern)
{
    public StringComparison Comparison { get; private init; } = StringComparison.Ordinal;

    /// <summary>Whether code and prose use the same characters for other things, as they do a bracket.</summary>
    public bool AreOrdinary { get; private init; }

    public static Delimiters Of(MarkerOptions options) =>
        new(options.Start, options.Separator, options.End, options.IdPattern) { AreOrdinary = Ascii.IsValid(options.Start) };

    /// <summary>The standard ones as six ASCII characters each, as some relays write them. Null if the route has its own.</summary>
    public static Delimiters? SpelledOut(MarkerOptions options) => options.Start == "\ue200"
        ? new(@"\ue200", @"\ue202", @"\ue201", options.IdPattern) { Comparison = StringComparison.OrdinalIgnoreCase }
        : null;

    /// <summary>An id that cannot be decided is not one. It gets a second try, since a pause of the process can use up the first.</summary>
    public bool IsId(ReadOnlySpan<char> field) => IdPattern is null || (TryMatch(field) ?? TryMatch(field) ?? false);

    private bool? TryMatch(ReadOnlySpan<char> field)
    {
        try
        {
            return IdPattern!.IsMatch(field);
        }
        catch (RegexMatchTimeoutException)
        {
            return (IdPattern as IdRegex)?.MatchLinearly(field);
        }
    }
}
