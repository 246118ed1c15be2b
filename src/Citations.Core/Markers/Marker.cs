using Citations.Core.Markers.Syntaxes;

namespace Citations.Core.Markers;

/// <summary>A marker in the text. One that names no source, such as a marker that was cut off, is only removed.</summary>
internal sealed record Marker(Syntax Syntax, TextRange Range, IReadOnlyList<MarkerTarget> Targets)
{
    /// <summary>Whether it may be inside an ordinary link, which another link in its place would break.</summary>
    public bool IsInLink { get; init; }

    /// <summary>Whether it is inside a string of the answer's JSON.</summary>
    public bool IsInJsonString { get; init; }

    /// <summary>What stands in its place, if it is not a citation.</summary>
    public string? Words { get; init; }

    /// <summary>Whether the text keeps it in every mode.</summary>
    public bool IsKept { get; init; }

    /// <summary>The answer's own words, if the marker is around them.</summary>
    public TextRange? Around { get; init; }

    public bool IsApps => Targets is [{ IsApps: true }, ..];
}
