using Citations.Core.Markdown;

namespace Citations.Core.Markers.Syntaxes;

/// <summary>What the rest of the response says about its markers.</summary>
/// <param name="SearchedWeb">Host links are citations.</param>
/// <param name="HasNumberedSources">A bracketed number may be a citation now.</param>
/// <param name="IsJson">The text is JSON, where only <c>cite</c> markers mean anything.</param>
internal readonly record struct ScanContext(bool SearchedWeb, bool HasNumberedSources, bool IsJson);

/// <summary>A place in an answer where a marker could start, and what stands around it.</summary>
internal readonly ref struct ScanPoint(ReadOnlySpan<char> text, int position, MarkdownContext markdown)
{
    private readonly ReadOnlySpan<char> _text = text;

    /// <summary>The text from here on, up to the length of the longest marker.</summary>
    public required ReadOnlySpan<char> Ahead { get; init; }

    public required ScanContext Context { get; init; }

    /// <summary>Whether <see cref="Ahead"/> reaches the end of the answer's part.</summary>
    public required bool IsFinal { get; init; }

    public required bool FollowsMarker { get; init; }

    public required bool IsInUnknownMarker { get; init; }

    /// <summary>Whether something like a marker was left in doubt a little earlier.</summary>
    public required bool FollowsDoubt { get; init; }

    /// <summary>Whether this is in an answer's JSON, and outside its strings.</summary>
    public required bool IsJsonData { get; init; }

    public ReadOnlySpan<char> Before => _text[..position];

    public bool IsCode => markdown.IsCode(_text, position);

    /// <summary>Enough for a syntax that no JSON value can look like.</summary>
    public bool IsProseOrData => !Context.IsJson && !IsInUnknownMarker && !IsCode && !MarkdownContext.IsEscaped(_text, position);

    public bool IsProse => !IsJsonData && IsProseOrData;

    public bool StartsLine => markdown.IsAtLineStart(_text, position);

    // "It works![[1]](url)" is a citation after an exclamation. An image's "!" does not follow a word.
    public bool StartsImage => Before is ['!'] or [.., ' ' or '\n' or '\t' or '[' or '(', '!'];

    /// <summary>Whether this is inside an ordinary link's label or target.</summary>
    public bool IsInLink => markdown.IsInBrackets || MarkdownLine.EndsInsideLinkTarget(Before);

    /// <summary>Whether a bracket here would name the reference of a link such as <c>[label][1]</c>.</summary>
    public bool FollowsLabel => Before.EndsWith(']') && !FollowsMarker;
}
