using Citations.Core.AppMarkers;
using Citations.Core.Markdown;
using Citations.Core.Markers;
using Citations.Core.Rewriting;

namespace Citations.Core.Answers;

/// <summary>
/// One run of answer text, such as a content block. A dialect appends text and citations, and sends back what comes out.
/// Text is scanned as it arrives, and released as soon as it cannot be part of a marker.
/// </summary>
internal sealed class AnswerPart
{
    private readonly AnswerContext _context;
    private readonly MarkerScanner _scanner;
    private readonly PlaceQueue _unreleased;
    private readonly TextBuffer? _textBefore;
    private PartCitations? _citations;
    private Place? _block;
    private int _lastAppendStart;
    private bool _isHolding;

    public AnswerPart(AnswerContext context, Answer answer, AnswerPart? previous)
    {
        _context = context;
        _scanner = previous?._scanner.CarryOn(previous.Raw.Span) ?? MarkerScanner.After(context.Sources.Outline.Prefill, context.Grammar);
        Answer = answer;
        Delivered = new(Raw, context.Options.IsRewriting);
        _unreleased = new(Delivered, answer);
        IsEditable = !context.IsJson && context.Options.IsRewriting;
        if (previous is not null)
        {
            _textBefore = previous.Delivered.Text.Length > 0 ? previous.Delivered.Text : previous._textBefore;
            RawOffset = previous.RawOffset + previous.Raw.CodePoints;
            DeliveredOffset = previous.DeliveredOffset + previous.Delivered.Text.CodePoints;
        }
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

    public bool CanTakeFooter => IsEditable && _scanner.Markdown is { IsInFence: false, IsThinking: false } && !_scanner.Json.IsAllOf(Raw.Span);

    public bool EndsInsideMarker => _scanner.IsInsideMarker;

    /// <summary>Whether closing it would give the client something more.</summary>
    public bool HasMoreToSend => IsEditable && (_isHolding || Answer.HasFooter || (_context.Options.Annotates && Markers.Count > 0));

    /// <summary>The text in which every marker has been found.</summary>
    public ReadOnlySpan<char> Scanned => Raw.Span[.._scanner.Position];

    /// <summary>The piece of text that was taken last.</summary>
    public ReadOnlySpan<char> LastPiece => Raw.Span[_lastAppendStart..];

    public (int Malformed, int Unknown) BadMarkers => (_scanner.MalformedMarkers, _scanner.UnknownMarkers);

    public IReadOnlyList<Place> Markers => _citations?.Markers ?? [];

    /// <summary>Once the part is closed: the citations that <c>annotate</c> gives back in the dialect's own form.</summary>
    public List<AddedAnnotation> AddedAnnotations =>
        _context.Options.Annotates && IsEditable ? AddedAnnotation.For(Markers, _context.Sources.Listed) : [];

    /// <summary>What the reader has just seen, which is in an earlier part while this one is empty.</summary>
    private ReadOnlySpan<char> TextSoFar => Delivered.Text.Length > 0 || _textBefore is null ? Delivered.Text.Span : _textBefore.Span;

    private PartCitations Citations => _citations ??= new(this, _unreleased, _context);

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
        JsonText.Decode(text.Content, Raw.Writer);
        _context.Memory.Retain(4L * (Raw.Length - _lastAppendStart));
        IsClosed &= Raw.Length == _lastAppendStart;
    }

    /// <summary>Takes whatever a copy of the whole text has beyond the pieces so far.</summary>
    public void LoadRest(string wholeText)
    {
        if (wholeText.Length > Raw.Length && wholeText.AsSpan().StartsWith(Raw.Span))
        {
            _context.Memory.Retain(4L * (wholeText.Length - Raw.Length));
            Raw.Append(wholeText.AsSpan(Raw.Length));
        }
    }

    /// <summary>Adds a citation that supports the whole part. It may come before or after the text.</summary>
    public void CiteBlock(NativeCitation native)
    {
        _block ??= new(default, []) { IsFooterOnly = IsClosed };
        if (Answer.IsFirstMention(this, native))
        {
            _block.Citations.Add(_context.Ledger.Track(Citation.From(this, native)));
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
        while (_scanner.SkipPlainText(text) && _scanner.TryFindNext(text, _context.ScanContext, IsClosed, out var marker))
        {
            Citations.AddMarker(MustStay(marker) ? marker with { IsKept = true } : marker);
        }

        if (IsClosed)
        {
            _citations?.PlaceWaitingAnnotations();
            ShowBlockCitations();
        }

        foreach (var place in _unreleased.Places)
        {
            ReleasePlace(place);
        }

        Delivered.ReleaseUpTo(IsClosed || !IsEditable ? text.Length : ReadyLength(text));
        foreach (var place in _unreleased.Places)
        {
            place.Citations.ForEach(_context.Ledger.NoteLeft);
        }

        _unreleased.Places.Clear();
        if (_isHolding != Delivered.IsHolding)
        {
            _isHolding = !_isHolding;
            _context.NoteHolding(_isHolding);
        }
    }

    /// <summary>Once the part is closed: the text in it that looks like a citation, and was not read as one.</summary>
    /// <param name="reason">Why not, where no syntax has said.</param>
    public List<UnreadMarker> FindUnreadMarkers(string reason) =>
        _context.IsJson ? [] : UnreadMarkers.In(Raw.Span, _scanner, range => _citations?.IsRead(range) == true, reason);

    public void Release()
    {
        Delivered.Release();
        Raw.Release();
    }

    private int ReadyLength(ReadOnlySpan<char> text)
    {
        var ready = text[.._scanner.HeldFrom];
        if (_block is not null && _context.Options.InsertsLinks)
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
        var getsLink = IsEditable && _context.Options.InsertsLinks;
        var end = getsLink ? Math.Max(Delivered.Released, Raw.Span.TrimEnd("\r\n").Length) : Raw.Length;
        block.Citations.ForEach(citation => citation.Claim = new(0, end));
        var isFooterOnly = block.IsFooterOnly || _scanner.Markdown.IsInBrackets;
        _unreleased.Add(block with { Range = new(end, end), IsFooterOnly = isFooterOnly });
    }

    /// <summary>JSON takes no link, so there a marker that people can read shows its citation best. One with a quote may span strings.</summary>
    private bool MustStay(Marker marker) =>
        marker.IsInJsonString && ((_context.Options.InsertsLinks && !marker.Syntax.IsUnmistakable) || marker.Range.In(Raw.Span).Contains('"'));

    private bool IsProse(int position) => !_scanner.Markdown.IsCode(Raw.Span, position) && !_scanner.Json.Covers(Raw.Span, position);

    private bool CanHoldLink(Place place) => IsProse(place.Range.Start) && place.Marker switch
    {
        null => !MarkdownLine.EndsTableRow(Raw.Span[..place.Range.Start]),
        var marker => !marker.IsInLink || marker.Syntax.IsNumberedLink,
    };

    private void ReleasePlace(Place place)
    {
        if (place.Marker is { IsKept: true })
        {
            Delivered.ReleaseUpTo(place.Range.End);
            return;
        }

        var canEdit = IsEditable && !place.IsFooterOnly && place.Range.Start >= Delivered.Released;
        Delivered.ReleaseUpTo(place.Range.Start);
        var room = !canEdit ? Room.None
            : place.Marker is { IsInJsonString: true } ? Room.Number
            : CanHoldLink(place) ? Room.Link
            : Room.Gap;
        var replacement = place.Marker?.Words ?? Answer.Present(place, place.Range.In(Raw.Span), room, TextSoFar);
        if (canEdit)
        {
            Delivered.Replace(place.Range, replacement);
        }
    }
}
