using System.Diagnostics.CodeAnalysis;

namespace Citations.Core.Markers;

/// <summary>What the rest of the response says about its markers.</summary>
/// <param name="SearchedWeb">Host links are citations.</param>
/// <param name="HasNumberedSources">A bracketed number may be a citation now, so one that is incomplete is held back.</param>
/// <param name="IsJson">The text is JSON, where only <c>cite</c> markers mean anything.</param>
internal readonly record struct ScanContext(bool SearchedWeb, bool HasNumberedSources, bool IsJson);

/// <summary>
/// Finds markers in a text that grows. It stops at a marker that is still incomplete and reads it again from its start
/// when there is more, so where the text was cut cannot matter. The longest marker bounds that second reading.
/// </summary>
internal sealed class MarkerScanner(MarkerGrammar grammar, MarkdownContext markdown)
{
    private int _lastMarkerEnd = -1;
    private int _unknownMarkerEnd;

    public MarkdownContext Markdown => markdown;

    /// <summary>Everything before this has been scanned for good.</summary>
    public int Position { get; private set; }

    /// <summary>The text from here on could still be a marker, and so must not leave yet.</summary>
    public int HeldFrom { get; private set; }

    public int MalformedMarkers { get; private set; }

    public int UnknownMarkers { get; private set; }

    public bool TryFindNext(ReadOnlySpan<char> text, ScanContext context, bool isFinal, [NotNullWhen(true)] out Marker? marker)
    {
        (marker, HeldFrom) = (null, text.Length);
        for (int skipped; (skipped = text[Position..].IndexOfAny(grammar.Triggers)) >= 0;)
        {
            Position += skipped;
            markdown.Reach(text, Position);
            var window = text.Slice(Position, Math.Min(text.Length - Position, grammar.Options.MaxLength));
            var isWindowFull = window.Length == grammar.Options.MaxLength;
            var (syntax, match) = Match(text, window, context, isFinal && !isWindowFull, canGrow: !isFinal && !isWindowFull);
            if (match.State == MatchState.Found)
            {
                marker = new(syntax, new(Position, Position + match.Length), match.Targets!) { Words = match.Words, IsInLink = markdown.IsInBrackets || MarkdownLine.EndsInsideLinkTarget(text[..Position]) };
                Position = _lastMarkerEnd = marker.Range.End;
                MalformedMarkers += marker is { Targets.Count: 0, Words: null } ? 1 : 0;
                return true;
            }

            if (match.State == MatchState.NeedsMore)
            {
                // A number that is in no list can leave, but not a bracket after it, which may open another marker.
                HeldFrom = syntax != MarkerSyntax.Bracket || context.HasNumberedSources ? Position : text.Length - (text.EndsWith('[') ? 1 : 0);
                return false;
            }

            FollowUnknownFamily(text);
            if (markdown.Step(text, Position, isFinal) is not (> 0 and var taken))
            {
                return false;
            }

            Position += taken;
        }

        Position = text.Length;
        return false;
    }

    private (MarkerSyntax, MarkerMatch) Match(ReadOnlySpan<char> text, ReadOnlySpan<char> window, ScanContext context, bool isFinal, bool canGrow)
    {
        if (markdown.IsThinking)
        {
            return default;
        }

        foreach (var syntax in grammar.Syntaxes)
        {
            var match = Match(syntax, text, window, context, isFinal);
            if (match.State == MatchState.Found || (match.State == MatchState.NeedsMore && canGrow))
            {
                return (syntax, match);
            }

            var isOverlong = syntax == MarkerSyntax.Cite && match.State == MatchState.NeedsMore && !isFinal;
            MalformedMarkers += match.State == MatchState.Malformed || isOverlong ? 1 : 0;
        }

        return default;
    }

    private MarkerMatch Match(MarkerSyntax syntax, ReadOnlySpan<char> text, ReadOnlySpan<char> window, ScanContext context, bool isFinal) => (syntax, window[0]) switch
    {
        (MarkerSyntax.Cite, var first) when first == grammar.Options.Start[0] => MatchPrivateUse(window, grammar.Delimiters, isFinal),
        (MarkerSyntax.Cite, '\\') when grammar.SpelledOut is { } spelledOut && IsProse(text, context) => MatchPrivateUse(window, spelledOut, isFinal),
        (MarkerSyntax.Cite, var first) when WordMarkers.IsBareDelimiter(first) && !markdown.IsCode(text, Position) => MarkerMatch.Found(1, []) with { Words = "" },
        (MarkerSyntax.NumberedLink, '[') when IsProse(text, context) && !StartsImage(text) => LinkSyntaxes.MatchNumbered(window),
        (MarkerSyntax.HostLink, '(') when context.SearchedWeb && IsProse(text, context) => LinkSyntaxes.MatchHost(window),
        (MarkerSyntax.Dagger, '【') when IsProse(text, context) => DaggerSyntax.Match(window),
        (MarkerSyntax.Bracket, '[') when IsProse(text, context) && !StartsImage(text) && !BelongsToLink(text) && !MarkdownLine.EndsInFormula(text[..Position]) =>
            BracketSyntax.Match(window, markdown.IsAtLineStart(text, Position), isFinal),
        _ => MarkerMatch.None,
    };

    private static MarkerMatch MatchPrivateUse(ReadOnlySpan<char> window, Delimiters delimiters, bool isFinal) =>
        CiteSyntax.Match(window, delimiters, isFinal) is { State: not MatchState.None } cite ? cite : WordMarkers.Match(window, delimiters);

    /// <summary>A marker of an unknown family is known for one only at its first separator. It leaves as it comes, and nothing in it is edited.</summary>
    private void FollowUnknownFamily(ReadOnlySpan<char> text)
    {
        var delimiters = grammar.Delimiters;
        if (text[Position] == delimiters.Separator[0] && !markdown.IsThinking && WordMarkers.EndsWithUnknownFamily(text[..Position], delimiters))
        {
            (UnknownMarkers, _unknownMarkerEnd) = (UnknownMarkers + 1, Position + grammar.Options.MaxLength);
        }
        else if (text[Position] == delimiters.End[0])
        {
            _unknownMarkerEnd = 0;
        }
    }

    private bool IsProse(ReadOnlySpan<char> text, ScanContext context) =>
        !context.IsJson && Position >= _unknownMarkerEnd && !markdown.IsCode(text, Position) && !MarkdownContext.IsEscaped(text, Position);

    // "It works![[1]](url)" is a citation after an exclamation. An image's "!" does not follow a word.
    private bool StartsImage(ReadOnlySpan<char> text) => text[..Position] is ['!'] or [.., ' ' or '\n' or '\t' or '[' or '(', '!'];

    private bool BelongsToLink(ReadOnlySpan<char> text) =>
        markdown.IsInBrackets || (text[..Position].EndsWith(']') && Position != _lastMarkerEnd) || MarkdownLine.EndsInsideLinkTarget(text[..Position]);
}
