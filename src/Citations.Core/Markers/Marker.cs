using Citations.Core.Text;

namespace Citations.Core.Markers;

/// <summary>A marker in the text. One that names no source, such as a marker that was cut off, is only removed.</summary>
internal sealed record Marker(MarkerSyntax Syntax, TextRange Range, IReadOnlyList<MarkerTarget> Targets)
{
    /// <summary>Whether it may be inside an ordinary link, which another link in its place would break.</summary>
    public bool IsInLink { get; init; }

    /// <summary>What stands in its place, if it is not a citation.</summary>
    public string? Words { get; init; }
}

/// <summary>One source that a marker names.</summary>
internal readonly record struct MarkerTarget(string? Id = null, string? Url = null, int? Number = null, string? Locator = null);

/// <summary>What a syntax makes of the text at one position.</summary>
internal readonly record struct MarkerMatch(MatchState State, int Length = 0, IReadOnlyList<MarkerTarget>? Targets = null, string? Words = null)
{
    public static MarkerMatch None => default;

    public static MarkerMatch NeedsMore => new(MatchState.NeedsMore);

    public static MarkerMatch Found(int length, IReadOnlyList<MarkerTarget> targets) => new(MatchState.Found, length, targets);
}

internal enum MatchState
{
    None,

    /// <summary>The text ends while it could still be a marker.</summary>
    NeedsMore,

    /// <summary>Plainly meant as a marker, but not one. It stays text.</summary>
    Malformed,

    Found,
}
