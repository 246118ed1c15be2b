using Citations.Core.Json;
using Citations.Core.Markers;
using Citations.Core.Rewriting;
using Citations.Core.Text;

namespace Citations.Core.Answers;

/// <summary>
/// One run of answer text, such as a content block. A dialect appends text and citations, and sends back what comes out.
/// Text is scanned as it arrives, and released as soon as it cannot be part of a marker.
/// </summary>
internal sealed class AnswerPart
{
    private readonly Transcript _transcript;
    private readonly MarkerScanner _scanner;
    private readonly List<Place> _unreleased = [];
    private readonly TextBuffer? _textBefore;
    private PartCitations? _citations;
    private Place? _block;
    private int _lastAppendStart;
    private bool _isHolding;

    public AnswerPart(Transcript transcript, Answer answer, AnswerPart? previous)
    {
        (_transcript, Answer) = (transcript, answer);
        _scanner = new(transcript.Grammar, previous is null ? new() : new(previous._scanner.Markdown, previous.Raw.Span));
        Delivered = new(Raw, transcript.IsRewriting);
        _textBefore = previous?.Delivered.Text.Length > 0 ? previous.Delivered.Text : previous?._textBefore;
        IsEditable = transcript.IsRewriting && !transcript.IsJson;
        RawOffset = previous is null ? 0 : previous.RawOffset + previous.Raw.OffsetOf(previous.Raw.Length, OffsetUnit.CodePoints);
        DeliveredOffset = previous is null ? 0 : previous.DeliveredOffset + previous.Delivered.Text.OffsetOf(previous.Delivered.Text.Length, OffsetUnit.CodePoints);
    }

    public Answer Answer { get; }

    /// <summary>The text as the upstream sent it.</summary>
    public TextBuffer Raw { get; } = new();

    public DeliveredText Delivered { get; }

    /// <summary>The code points of the answer's earlier parts, as sent.</summary>
    public int RawOffset { get; }

    /// <summary>The code points of the answer's earlier parts, as delivered.</summary>
    public int DeliveredOffset { get; }

    public bool IsEditable { get; set; }

    public bool IsClosed { get; private set; }

    public bool EndsInFence => _scanner.Markdown.IsInFence || _scanner.Markdown.IsThinking;

    public int MalformedMarkers => _scanner.MalformedMarkers;

    public int UnknownMarkers => _scanner.UnknownMarkers;

    public IReadOnlyList<Place> Markers => _citations?.Markers ?? [];

    /// <summary>What the reader has just seen, which is in an earlier part while this one is empty.</summary>
    private ReadOnlySpan<char> TextSoFar => Delivered.Text.Length > 0 || _textBefore is null ? Delivered.Text.Span : _textBefore.Span;

    private PartCitations Citations => _citations ??= new(this, _transcript);

    /// <summary>Reads a piece of a stream. A citation for it comes too late to go into the text.</summary>
    public void Append(JsonSlice text)
    {
        Load(text);
        Advance();
    }

    /// <summary>Takes text without releasing it, so that the citations which came with it can still go in.</summary>
    public void Load(JsonSlice text)
    {
        _lastAppendStart = Raw.Length;
        Raw.AppendJson(text.Content);
        _transcript.Retain(4L * (Raw.Length - _lastAppendStart));
        IsClosed &= Raw.Length == _lastAppendStart;
    }

    /// <summary>For an event with several pieces of text: sends the piece before, and takes the next, which the caller sends once it knows what else goes there.</summary>
    public void LoadNext(ref JsonSlice last, JsonSlice next, JsonEdit edit, bool isStreamed)
    {
        if (last.IsString)
        {
            Advance();
            Send(last, edit);
        }

        Load(last = next);
        if (isStreamed)
        {
            Advance();
        }
    }

    /// <summary>Takes whatever a copy of the whole text has beyond the pieces so far.</summary>
    public void LoadRest(string wholeText)
    {
        if (wholeText.Length > Raw.Length && wholeText.AsSpan().StartsWith(Raw.Span))
        {
            _transcript.Retain(4L * (wholeText.Length - Raw.Length));
            Raw.Append(wholeText.AsSpan(Raw.Length));
        }
    }

    /// <summary>Puts the text that is ready in the place of the piece that was just read.</summary>
    public void Send(JsonSlice text, JsonEdit edit)
    {
        if (_transcript.IsRewriting && text.IsString && Delivered.TakeUnsent() is var unsent && !unsent.SequenceEqual(Raw.Span[_lastAppendStart..]))
        {
            edit.ReplaceString(text, unsent);
        }
    }

    /// <summary>The text that is ready and has no event to travel in, as a JSON string. Null if there is none.</summary>
    public string? TakeUnsentJson() => _transcript.IsRewriting && Delivered.TakeUnsent() is { IsEmpty: false } unsent ? JsonText.Quote(unsent.ToString()) : null;

    /// <summary>Makes a later copy of the text equal to what was delivered. Returns false, and does nothing, if it is a copy of some other text.</summary>
    public bool TryRewriteCopy(JsonSlice copy, JsonEdit edit)
    {
        if (!_transcript.IsRewriting || copy.NonEmptyString is not { } text)
        {
            return true;
        }

        var isCopy = Raw.Span.SequenceEqual(text);
        if (isCopy && !Delivered.Text.Span.SequenceEqual(text))
        {
            edit.ReplaceString(copy, Delivered.Text.Span);
        }

        return isCopy;
    }

    /// <summary>Adds a citation that supports the whole part. It may come before or after the text.</summary>
    public void CiteBlock(NativeCitation native)
    {
        _block ??= new(default, []) { IsFooterOnly = IsClosed };
        if (Answer.IsFirstMention(this, native))
        {
            _block.Citations.Add(_transcript.Track(Citation.From(this, native)));
        }

        if (IsClosed)
        {
            Advance();
        }
    }

    /// <summary>Adds a citation of a span, or finds it again if this is a repeat.</summary>
    public Annotation CiteSpan(NativeCitation native, NativeSpan span) => Citations.AddAnnotation(native, span, _scanner.Position);

    /// <summary>Adds citations for the text up to here.</summary>
    public void CiteHere(IEnumerable<NativeCitation> natives)
    {
        Advance();
        Citations.AddAtEndOfText(natives);
        Advance();
    }

    /// <summary>Where an annotation is in the delivered text, in the provider's own unit. Null if it should stay as it is.</summary>
    public TextRange? Move(Annotation annotation)
    {
        if (!Delivered.IsEdited || annotation.Located is not var (range, unit))
        {
            return null;
        }

        return Delivered.Measure(DeliveredRange(annotation, range), unit);
    }

    /// <summary>Keeps an annotation's own copy of its words equal to the delivered text at its offsets.</summary>
    public void RewriteWords(Annotation annotation, JsonSlice words, JsonEdit edit)
    {
        if (words.IsString && annotation.Located is var (range, _) && DeliveredRange(annotation, range).In(Delivered.Text.Span) is var delivered && !delivered.SequenceEqual(range.In(Raw.Span)))
        {
            edit.ReplaceString(words, delivered);
        }
    }

    /// <summary>Says that no more text follows, which releases whatever was held back.</summary>
    public void Close()
    {
        IsClosed = true;
        Advance();
        _citations?.RetryUnlistedNumbers();
    }

    /// <summary>Scans the new text, and releases what is ready.</summary>
    public void Advance()
    {
        var text = Raw.Span;
        while (_scanner.TryFindNext(text, _transcript.ScanContext, IsClosed, out var marker))
        {
            Citations.AddMarker(marker);
        }

        if (IsClosed)
        {
            _citations?.PlaceWaitingAnnotations();
            ShowBlockCitations();
        }

        foreach (var place in _unreleased)
        {
            ReleasePlace(place);
        }

        Delivered.ReleaseUpTo(IsClosed || !IsEditable ? text.Length : ReadyLength(text));
        foreach (var place in _unreleased)
        {
            place.Citations.ForEach(_transcript.NoteLeft);
        }

        _unreleased.Clear();
        if (_isHolding != Delivered.Released < text.Length)
        {
            _isHolding = !_isHolding;
            _transcript.HoldingParts += _isHolding ? 1 : -1;
        }
    }

    public bool HasReleased(int position) => Delivered.Released >= Math.Max(position, 1);

    /// <summary>The position itself, or the end of the unreleased marker that it is inside of.</summary>
    public int EndOfMarkerAround(int position) =>
        _unreleased.ElementAtOrDefault(_unreleased.CountBelow(position + 1, static queued => queued.Range.End)) is { } next && next.Range.Start < position ? next.Range.End : position;

    /// <summary>Queues a place for when its text is released. If that is past, its citations go to the footer.</summary>
    public void Show(Place place)
    {
        if (place.IsFooterOnly ? !HasReleased(place.Range.End) : place.Range.Start >= Delivered.Released)
        {
            _unreleased.Insert(_unreleased.CountBelow(place.Range.End + 1, static queued => queued.Range.End), place);
        }
        else
        {
            place.Citations.ForEach(Answer.ShowInFooter);
        }
    }

    public void Release()
    {
        Delivered.Release();
        Raw.Release();
    }

    // With its marker gone, an annotation in annotate covers the claim, as ours do.
    private TextRange DeliveredRange(Annotation annotation, TextRange range) => Delivered.Move(_transcript.Annotates && !range.IsEmpty ? annotation.Covers?.Claim ?? range : range);

    private int ReadyLength(ReadOnlySpan<char> text)
    {
        var ready = text[.._scanner.HeldFrom];
        if (_block is not null && _transcript.InsertsLinks)
        {
            // The block's link belongs on its last line, not at the start of the next.
            const int MostHeld = 8;
            var tail = Math.Max(ready.Length - MostHeld, 0);
            ready = ready[..(tail + ready[tail..].TrimEnd("\r\n").Length)];
        }

        return ready is [.., var last] && char.IsHighSurrogate(last) ? ready.Length - 1 : ready.Length;
    }

    private void ShowBlockCitations()
    {
        if (_block is not { } block)
        {
            return;
        }

        _block = null;
        var end = IsEditable && _transcript.InsertsLinks ? Math.Max(Delivered.Released, Raw.Span.TrimEnd("\r\n").Length) : Raw.Length;
        block.Citations.ForEach(citation => citation.Claim = new(0, end));
        Show(block with { Range = new(end, end), IsFooterOnly = block.IsFooterOnly || _scanner.Markdown.IsInBrackets });
    }

    private void ReleasePlace(Place place)
    {
        var canEdit = IsEditable && !place.IsFooterOnly && place.Range.Start >= Delivered.Released;
        Delivered.ReleaseUpTo(place.Range.Start);
        var canShow = canEdit && !_scanner.Markdown.IsCode(Raw.Span, place.Range.Start) && place.Marker is not { IsInLink: true, Syntax: not MarkerSyntax.NumberedLink }
            && !(place.Marker is null && MarkdownLine.EndsTableRow(Raw.Span[..place.Range.Start]));
        var replacement = place.Marker?.Words ?? Answer.Present(place, place.Range.In(Raw.Span), canShow, TextSoFar);
        if (canEdit)
        {
            Delivered.Replace(place.Range, replacement);
        }
    }
}
