namespace Citations.Core.Rewriting;

/// <summary>A part's text as the client gets it, and the way from a position in the upstream's text to the same position here.</summary>
internal sealed class DeliveredText(TextBuffer raw, bool isRewritten)
{
    private readonly List<(TextRange Raw, TextRange Delivered)> _edits = [];
    private int _sent;

    /// <summary>Where nothing is rewritten, this is the upstream's own text and not a copy.</summary>
    public TextBuffer Text { get; } = isRewritten ? new() : raw;

    /// <summary>How much of the upstream's text has been decided.</summary>
    public int Released { get; private set; }

    /// <summary>False where the client gets the upstream's bytes, and so nothing is ever sent from here.</summary>
    public bool IsRewritten => isRewritten;

    public bool IsHolding => Released < raw.Length;

    public bool IsEdited => _edits.Count > 0;

    public void ReleaseUpTo(int position)
    {
        if (position > Released)
        {
            Text.Append(isRewritten ? raw.Span[Released..position] : default);
            Released = position;
        }
    }

    /// <summary>Delivers other text for the range that starts at <see cref="Released"/>.</summary>
    public void Replace(TextRange range, ReadOnlySpan<char> replacement)
    {
        if (!range.In(raw.Span).SequenceEqual(replacement))
        {
            _edits.Add((range, new(Text.Length, Text.Length + replacement.Length)));
        }

        Text.Append(replacement);
        Released = range.End;
    }

    public void AddAtEnd(string text) => Replace(new(Released, Released), text);

    public ReadOnlySpan<char> TakeUnsent()
    {
        var unsent = Text.Span[_sent..];
        _sent = Text.Length;
        return unsent;
    }

    /// <summary>The same words in the delivered text. A link put in at either edge stays outside; a replaced marker is covered whole.</summary>
    public TextRange Move(TextRange range)
    {
        var end = MoveEnd(range.End);
        return new(range.IsEmpty ? end : Math.Min(MoveStart(range.Start), end), end);
    }

    public TextRange Measure(TextRange delivered, OffsetUnit unit) =>
        new(Text.OffsetOf(delivered.Start, unit), Text.OffsetOf(delivered.End, unit));

    public void Release() => Text.Release();

    private int MoveStart(int position)
    {
        var passed = _edits.CountBelow(position + 1, static edit => edit.Raw.End);
        return passed < _edits.Count && _edits[passed].Raw.Start <= position ? _edits[passed].Delivered.Start : Shift(position, passed);
    }

    private int MoveEnd(int position) => Shift(position, _edits.CountBelow(position, static edit => edit.Raw.Start));

    private int Shift(int position, int editsBefore) =>
        editsBefore == 0 ? position : _edits[editsBefore - 1].Delivered.End + Math.Max(0, position - _edits[editsBefore - 1].Raw.End);
}
