using System.Text.RegularExpressions;

namespace Citations.Core.Settings;

/// <summary>
/// A configured id pattern, whose input a model chooses. The engine that backtracks can be stopped, so it goes first.
/// The linear one cannot, and takes seconds to build its states for some patterns and long inputs.
/// </summary>
internal sealed class IdRegex(string wholeId) : Regex(wholeId, RegexOptions.None, TimeSpan.FromMilliseconds(20))
{
    private const int LongestForLinear = 128;

    private readonly Regex _linear = new(wholeId, RegexOptions.NonBacktracking);

    /// <summary>For an id on which time has run out. Null if it is too long to be decided.</summary>
    public bool? MatchLinearly(ReadOnlySpan<char> id) => id.Length <= LongestForLinear ? _linear.IsMatch(id) : null;
}
