namespace Citations.Core.Markdown;

/// <summary>Where the code in a part is. A position at either edge of it is outside.</summary>
internal struct CodeRanges(bool startsInCode)
{
    private List<TextRange>? _closed;
    private int? _openedAt = startsInCode ? -1 : null;

    public readonly bool Contains(int position) =>
        position > _openedAt
        || (_closed?.CountBelow(position, static range => range.Start) is > 0 and var before && position < _closed[before - 1].End);

    /// <summary>Says whether the text from a position on is code.</summary>
    public void Mark(int position, bool isCode)
    {
        if (isCode)
        {
            _openedAt ??= _closed is [.., var last] ? Math.Max(position, last.Start) : position;
        }
        else if (_openedAt is { } start)
        {
            (_closed ??= []).Add(new(start, position));
            _openedAt = null;
        }
    }
}
