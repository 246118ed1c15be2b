namespace Citations.Core.Markdown;

/// <summary>
/// CommonMark's block structure between two lines. It is a value, so a copy can try a line that is not yet whole.
/// </summary>
/// <param name="forgivesFences">Reads a badly indented fence as it was meant, where CommonMark would not.</param>
internal struct OpenBlocks(bool forgivesFences)
{
    private const int ShortestFence = 3;

    private Containers _containers;
    private LineKind _last;
    private (char Mark, int Length) _fence;
    private FenceFit _fit;

    private enum FenceFit
    {
        NoBodyYet,
        Proper,

        /// <summary>The first line of its body fell out of its list item.</summary>
        Outdented,

        /// <summary>It opened under a paragraph, too far in to interrupt it.</summary>
        Overindented,
    }

    /// <summary>The kind of a line that has not begun: that of the code which it would go on with, if any.</summary>
    public readonly LineKind Ongoing => IsInFence ? LineKind.FenceBody : _last == LineKind.Html ? LineKind.Html : LineKind.Unknown;

    private readonly bool IsInFence => _last is LineKind.FenceStart or LineKind.FenceBody;

    private readonly bool IsInParagraph => _last is LineKind.ParagraphStart or LineKind.ParagraphRest;

    /// <summary>What a line is so far.</summary>
    public readonly LineKind Peek(LineCursor line, int backtickRuns)
    {
        var copy = this;
        return copy.Read(line, backtickRuns);
    }

    /// <param name="line">The start of the next line.</param>
    /// <param name="backtickRuns">The runs of backticks in all of it. With a second one, the first opens no fence.</param>
    public LineKind Read(LineCursor line, int backtickRuns)
    {
        var level = _containers.Match(ref line);
        var staysInAll = level == _containers.Depth;
        if (line.IsBlank && !line.IsWhole && (!staysInAll || !line.IsIndentedAsCode))
        {
            return Ongoing;
        }

        return _last = IsInFence && StaysInFence(line, level) ? ReadFenced(line, staysInAll)
            : _last == LineKind.Html && staysInAll ? LineKind.Html
            : ReadNewBlocks(line, level, backtickRuns);
    }

    /// <summary>Says that the line just read has the tag that ends an HTML block.</summary>
    public void EndHtml() => _last = _last == LineKind.Html ? LineKind.Break : _last;

    private readonly bool StaysInFence(in LineCursor line, int level)
    {
        if (level == _containers.Depth)
        {
            return _fit != FenceFit.Overindented || line.IsBlank || line.Indent > 0;
        }

        return forgivesFences && _fit is FenceFit.NoBodyYet or FenceFit.Outdented && !_containers.HasQuoteFrom(level);
    }

    private LineKind ReadFenced(in LineCursor line, bool staysInAll)
    {
        if (line.IsBlank)
        {
            return LineKind.FenceBody;
        }

        if (_fit == FenceFit.NoBodyYet)
        {
            _fit = staysInAll ? FenceFit.Proper : FenceFit.Outdented;
        }

        var canClose = line.Content[0] == _fence.Mark && (_fit != FenceFit.Proper || !line.IsIndentedAsCode);
        return canClose && line.RunLength >= _fence.Length && line.IsOneRun ? LineKind.FenceEnd : LineKind.FenceBody;
    }

    private LineKind ReadNewBlocks(LineCursor line, int level, int backtickRuns)
    {
        var followsText = IsInParagraph;
        LineKind? kind;
        while (true)
        {
            // A line that has left a container can still go on with its paragraph, but does not count as interrupting it.
            var interrupts = followsText && level == _containers.Depth;
            kind = ReadLeaf(line, followsText, interrupts, backtickRuns);
            if (kind is not null || !_containers.TryOpen(ref line, level, interrupts))
            {
                break;
            }

            followsText = false;
            level++;
        }

        kind ??= followsText ? LineKind.ParagraphRest : LineKind.ParagraphStart;
        if (kind != LineKind.ParagraphRest)
        {
            _containers.Keep(level, hasContent: !line.IsBlank);
        }

        return kind.Value;
    }

    /// <summary>Null if the line is text, or opens a container first.</summary>
    private LineKind? ReadLeaf(in LineCursor line, bool followsText, bool interrupts, int backtickRuns)
    {
        if (line.IsBlank && line.IsWhole)
        {
            return LineKind.Break;
        }

        if (line.IsIndentedAsCode)
        {
            return !followsText ? LineKind.IndentedCode
                : forgivesFences && TryOpenFence(line, backtickRuns, FenceFit.Overindented) ? LineKind.FenceStart
                : LineKind.ParagraphRest;
        }

        return line.IsBlank || line.IsThematicBreak || (interrupts && line.IsUnderline) ? LineKind.Break
            : line.IsHeading ? LineKind.Heading
            : TryOpenFence(line, backtickRuns, FenceFit.NoBodyYet) ? LineKind.FenceStart
            : HtmlCode.StartsBlock(line) ? LineKind.Html
            : null;
    }

    private bool TryOpenFence(in LineCursor line, int backtickRuns, FenceFit fit)
    {
        var hasMark = line.Content.StartsWith('~') || (line.Content.StartsWith('`') && backtickRuns <= 1);
        if (!hasMark || line.RunLength < ShortestFence)
        {
            return false;
        }

        _fence = (line.Content[0], line.RunLength);
        _fit = fit;
        return true;
    }
}
