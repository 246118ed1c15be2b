using Citations.Core.Markers;

namespace Citations.Core.Answers;

/// <summary>Where citations show in the text: a marker to replace, or an empty range where links go in.</summary>
internal sealed record Place(TextRange Range, List<Citation> Citations, Marker? Marker = null)
{
    /// <summary>The sentence that a marker stands for.</summary>
    public TextRange? Claim { get; init; }

    /// <summary>Whether a link here would damage the text, or comes too late for it.</summary>
    public bool IsFooterOnly { get; init; }
}

/// <summary>What can stand at a place for the reader.</summary>
internal enum Room
{
    /// <summary>The text cannot be edited.</summary>
    None,

    /// <summary>A marker goes, and nothing can take its place, as in code.</summary>
    Gap,

    /// <summary>A bare number, as in a JSON string.</summary>
    Number,

    Link,
}
