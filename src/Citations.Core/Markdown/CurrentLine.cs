namespace Citations.Core.Markdown;

/// <summary>The two ends of the line that is being read, also where it began in an earlier part of the answer.</summary>
internal struct CurrentLine
{
    // A line is looked at again for each trigger in it, so no look goes further than this.
    private const int LongestLook = 256;

    /// <summary>The ends of what earlier parts had of the line, and room for the start of this part behind them.</summary>
    private readonly char[]? _joined;

    private TextRange? _omitted;

    public CurrentLine(int start) => Start = start;

    public CurrentLine(in CurrentLine previous, ReadOnlySpan<char> previousText)
    {
        var head = previous.Head(previousText, previousText.Length);
        var tail = head.Length < LongestLook ? [] : previous.Tail(previousText, previousText.Length);
        Start = -(head.Length + tail.Length);
        if (Start < 0)
        {
            _joined = new char[LongestLook - Start];
            head.CopyTo(_joined);
            tail.CopyTo(_joined.AsSpan(head.Length));
        }
    }

    /// <summary>Negative if the line began in an earlier part.</summary>
    public int Start { get; }

    /// <summary>Whether <see cref="Head"/> has stopped growing by a position in this part.</summary>
    public readonly bool IsPastHead(int position) => position - Math.Max(Start, 0) >= LongestLook;

    /// <summary>The start of the line, up to a position at most.</summary>
    public readonly ReadOnlySpan<char> Head(ReadOnlySpan<char> text, int end)
    {
        if (_omitted is { } omitted && end - omitted.End is >= 0 and < LongestLook && text[omitted.End..end].IsWhiteSpace())
        {
            end = omitted.Start;
        }

        var line = Start < 0 ? Join(text[..end]) : text[Start..end];
        return line[..Math.Min(line.Length, LongestLook)];
    }

    /// <summary>Leaves a range out of <see cref="Head"/> for as long as it ends the line.</summary>
    public void Omit(TextRange range) => _omitted = range with { Start = _omitted?.Start ?? range.Start };

    /// <summary>What the line has just before a position.</summary>
    public readonly ReadOnlySpan<char> Tail(ReadOnlySpan<char> text, int end)
    {
        var line = Start < 0 && end < LongestLook ? Join(text[..end]) : text[Math.Max(Start, 0)..end];
        return line[Math.Max(0, line.Length - LongestLook)..];
    }

    private readonly ReadOnlySpan<char> Join(ReadOnlySpan<char> text)
    {
        var own = text[..Math.Min(text.Length, LongestLook)];
        own.CopyTo(_joined.AsSpan(-Start));
        return _joined.AsSpan(0, own.Length - Start);
    }
}
