using System.Diagnostics.CodeAnalysis;
using Citations.Core.Markdown;
using Citations.Core.Markers.Syntaxes;

namespace Citations.Core.Markers;

/// <summary>
/// Finds markers in a text that grows. It stops at a marker that is still incomplete and reads it again from its start
/// when there is more, so where the text was cut cannot matter. The longest marker bounds that second reading.
/// </summary>
internal sealed class MarkerScanner(MarkerGrammar grammar, MarkdownContext markdown, JsonContext json)
{
    private const int MostDoubts = 256;
    private const int DoubtsReach = 400;

    private int _lastMarkerEnd = -1;
    private int _unknownMarkerEnd;
    private List<(TextRange Range, string Reason)>? _doubts;

    public MarkdownContext Markdown => markdown;

    public JsonContext Json => json;

    /// <summary>Everything before this has been scanned for good.</summary>
    public int Position { get; private set; }

    /// <summary>The text from here on could still be a marker, and so must not leave yet.</summary>
    public int HeldFrom { get; private set; }

    /// <summary>Whether the text stops inside something that can only be a marker.</summary>
    public bool IsInsideMarker { get; private set; }

    public int MalformedMarkers { get; private set; }

    public int UnknownMarkers { get; private set; }

    /// <summary>What may have been meant as markers, and why each was left as text.</summary>
    public List<(TextRange Range, string Reason)> Doubts => _doubts ??= [];

    /// <summary>For an answer's first part, which may carry on from words that the request put into the model's mouth.</summary>
    public static MarkerScanner After(string? prefill, MarkerGrammar grammar)
    {
        var before = new MarkerScanner(grammar, new(), new());
        if (prefill is null)
        {
            return before;
        }

        while (before.TryFindNext(prefill, default, isFinal: true, out _))
        {
            // The prefill's own markers are no part of the answer.
        }

        // Some servers start a new message after it, or send the rest of its thinking in another field. So only a fence goes on.
        MarkdownContext markdown = before.Markdown.IsInFence ? new(before.Markdown, prefill) : new();
        return new(grammar, markdown, JsonContext.AfterPrefill(before.Json, prefill));
    }

    /// <summary>For a later part of the same answer.</summary>
    public MarkerScanner CarryOn(ReadOnlySpan<char> text) => new(grammar, new(markdown, text), new(json, text));

    /// <summary>Moves to the next character that has to be looked at. Returns false if there is none, as in most events.</summary>
    public bool SkipPlainText(ReadOnlySpan<char> text)
    {
        var skipped = text[Position..].IndexOfAny(grammar.Triggers);
        Position = skipped < 0 ? text.Length : Position + skipped;
        (HeldFrom, IsInsideMarker) = (text.Length, false);
        return skipped >= 0;
    }

    public bool TryFindNext(ReadOnlySpan<char> text, ScanContext context, bool isFinal, [NotNullWhen(true)] out Marker? marker)
    {
        marker = null;
        while (SkipPlainText(text))
        {
            markdown.Reach(text, Position);
            ReachInJson(text);
            var at = PointAt(text, Position, context, isFinal);
            var canGrow = !isFinal && at.Ahead.Length < grammar.Options.MaxLength;
            var syntax = Match(at, canGrow, out var match);
            if (syntax is not null && match.State == MatchState.Found)
            {
                marker = Take(text, syntax, match, at.IsInLink);
                return true;
            }

            if (syntax is not null)
            {
                IsInsideMarker = syntax.IsUnmistakable;
                HeldFrom = syntax.CanEdit(context) ? Position : FirstThatHolds(text, context);
                return false;
            }

            FollowUnknownFamily(text);
            var wasThinking = markdown.IsThinking;
            if (markdown.Step(text, Position, isFinal) is not (> 0 and var taken))
            {
                return false;
            }

            Position += taken;
            if (!markdown.IsThinking && (wasThinking || EndsUnopenedThinking(text)))
            {
                json.Expect(Position, isWholeText: true);
            }
        }

        return false;
    }

    private void ReachInJson(ReadOnlySpan<char> text)
    {
        json.Reach(text, Position);
        if (JsonContext.OpeningAt(text, Position) is { } opening && !markdown.IsCode(text, opening))
        {
            json.Expect(opening, isWholeText: false);
        }
    }

    // Some chat templates put the opening tag into the prompt.
    private bool EndsUnopenedThinking(ReadOnlySpan<char> text) =>
        text[..Position].EndsWith(MarkdownContext.ThinkingEnd) && !markdown.IsCode(text, Position);

    private ScanPoint PointAt(ReadOnlySpan<char> text, int position, ScanContext context, bool isFinal)
    {
        var rest = text[position..];
        var longest = grammar.Options.MaxLength;
        return new(text, position, markdown)
        {
            Ahead = rest[..Math.Min(rest.Length, longest)],
            Context = context,
            IsFinal = isFinal && rest.Length < longest,
            FollowsMarker = position == _lastMarkerEnd || position > Position,
            IsInUnknownMarker = position < _unknownMarkerEnd,
            IsJsonData = json.IsInData,
            FollowsDoubt = _doubts is not null && FollowsDoubt(position),
        };
    }

    // A bracketed number in doubt is still taken, in case the provider sends sources for it.
    private bool FollowsDoubt(int position) =>
        Doubts.FindLast(doubt => doubt.Range.End <= position) is { Reason: not null, Range.End: var end }
        && end >= _lastMarkerEnd
        && position - end <= DoubtsReach;

    /// <summary>The first syntax that finds a marker here, or that has to see more. Null if there is none.</summary>
    private Syntax? Match(in ScanPoint at, bool canGrow, out MarkerMatch match)
    {
        match = MarkerMatch.None;
        foreach (var syntax in markdown.IsThinking ? [] : grammar.Syntaxes)
        {
            match = syntax.Match(at);
            match = match.State == MatchState.Found && json.MayBeArray(at.Ahead) ? MarkerMatch.NeedsMore : match;
            if (match.State == MatchState.Found || (match.State == MatchState.NeedsMore && canGrow))
            {
                return syntax;
            }

            var isOverlong = match.State == MatchState.NeedsMore && !at.IsFinal && syntax.IsUnmistakable;
            MalformedMarkers += match.State == MatchState.Malformed || isOverlong ? 1 : 0;
            if (match.State == MatchState.Doubted && Doubts.Count < MostDoubts && Doubts.LastOrDefault().Range.End <= Position)
            {
                Doubts.Add((new(Position, Position + match.Length), match.Words!));
            }
        }

        return null;
    }

    /// <summary>A marker that stays in the text can leave while it is incomplete, but not one that is edited and starts inside it.</summary>
    private int FirstThatHolds(ReadOnlySpan<char> text, ScanContext context)
    {
        for (var position = Position; text[position..].IndexOfAny(grammar.Triggers) is >= 0 and var skipped; position++)
        {
            position += skipped;
            var at = PointAt(text, position, context, isFinal: false);
            foreach (var syntax in grammar.Syntaxes)
            {
                if (syntax.CanEdit(context) && syntax.Match(at).State is MatchState.NeedsMore or MatchState.Found)
                {
                    return position;
                }
            }
        }

        return text.Length;
    }

    private Marker Take(ReadOnlySpan<char> text, Syntax syntax, MarkerMatch match, bool isInLink)
    {
        var range = new TextRange(Position, Position + match.Length);
        Position = _lastMarkerEnd = range.End;
        json.Skip(range);
        if (string.IsNullOrEmpty(match.Words))
        {
            markdown.Skip(text, range);
        }

        MalformedMarkers += match is { Targets.Count: 0, Words: null } ? 1 : 0;
        return new(syntax, range, match.Targets!)
        {
            Words = match.Words,
            IsInLink = isInLink,
            IsInJsonString = json.IsInString,
            IsKept = match.IsKept,
            Around = match.Around is var (start, end) ? new(range.Start + start, range.Start + end) : null,
        };
    }

    /// <summary>A marker of an unknown family is known for one only at its first separator. It leaves as it comes, and nothing in it is edited.</summary>
    private void FollowUnknownFamily(ReadOnlySpan<char> text)
    {
        var delimiters = grammar.Delimiters;
        var isSeparator = text[Position] == delimiters.Separator[0] && !markdown.IsThinking;
        if (isSeparator && WordMarkers.EndsWithUnknownFamily(text[..Position], delimiters))
        {
            UnknownMarkers++;
            _unknownMarkerEnd = Position + grammar.Options.MaxLength;
        }
        else if (text[Position] == delimiters.End[0])
        {
            _unknownMarkerEnd = 0;
        }
    }
}
