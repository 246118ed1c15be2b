namespace Citations.Core.Markdown;

/// <summary>Whether the text read so far ends in code: a block of it, a span or an HTML element. It knows no positions.</summary>
internal struct CodeState()
{
    private OpenBlocks _blocks = new(forgivesFences: false);

    // A badly indented fence is code to its writer, and what follows it can be code to the reader's renderer. Both are kept.
    private OpenBlocks _blocksAsMeant = new(forgivesFences: true);
    private LineState _line;
    private int _spanLength;
    private bool _isInElement;

    public readonly bool IsCode => _spanLength > 0 || _isInElement || IsInOpenBlock || IsInLastLineOfBlock;

    /// <summary>Whether more lines would be code, whatever they said.</summary>
    public readonly bool IsInOpenBlock =>
        IsInFence(_line.Kind) || IsInFence(_line.KindAsMeant) || _line is { Kind: LineKind.Html, EndsHtml: false };

    public readonly bool IsInClosingFence => _line.Kind == LineKind.FenceEnd || _line.KindAsMeant == LineKind.FenceEnd;

    private readonly bool IsInLastLineOfBlock => _line.Kind is LineKind.IndentedCode or LineKind.Html || IsInClosingFence;

    /// <summary>Looks at the start of a line that is not yet whole.</summary>
    public void ReadLineSoFar(ReadOnlySpan<char> head)
    {
        var line = new LineCursor(head, isWhole: false);
        Enter(_blocks.Peek(line, _line.BacktickRuns), _blocksAsMeant.Peek(line, _line.BacktickRuns));
    }

    /// <summary>Returns whether the line ended in code.</summary>
    public bool EndLine(ReadOnlySpan<char> head)
    {
        var line = new LineCursor(head, isWhole: true);
        Enter(_blocks.Read(line, _line.BacktickRuns), _blocksAsMeant.Read(line, _line.BacktickRuns));
        var wasCode = IsCode;
        if (_line.EndsHtml)
        {
            _blocks.EndHtml();
            _blocksAsMeant.EndHtml();
        }

        if (_line.Kind is not (LineKind.ParagraphStart or LineKind.ParagraphRest))
        {
            EndParagraph();
        }

        _line = new() { Kind = _blocks.Ongoing, KindAsMeant = _blocksAsMeant.Ongoing };
        return wasCode;
    }

    public void ReadBackticks(int length, bool isEscaped)
    {
        _line.BacktickRuns++;
        if (_spanLength == 0)
        {
            _spanLength = isEscaped ? length - 1 : length;
        }
        else if (_spanLength == length)
        {
            _spanLength = 0;
        }
    }

    /// <param name="before">The line up to and with a <c>&gt;</c>.</param>
    public void ReadTagEnd(ReadOnlySpan<char> before)
    {
        if (_line.Kind == LineKind.Html)
        {
            _line.EndsHtml |= HtmlCode.EndsBlock(before);
        }
        else if (_spanLength == 0)
        {
            _isInElement = _isInElement ? !HtmlCode.Closes(before) : HtmlCode.Opens(before);
        }
    }

    private static bool IsInFence(LineKind kind) => kind is LineKind.FenceStart or LineKind.FenceBody;

    private void Enter(LineKind kind, LineKind kindAsMeant)
    {
        (_line.Kind, _line.KindAsMeant) = (kind, kindAsMeant);

        // What starts like a fence can still turn out to be more of the paragraph.
        if (!_line.StartsBlock && kind is not (LineKind.Unknown or LineKind.ParagraphRest or LineKind.FenceStart))
        {
            _line.StartsBlock = true;
            EndParagraph();
        }
    }

    // A span cannot outlast its paragraph, so a stray backtick hides no more than that.
    private void EndParagraph() => (_spanLength, _isInElement) = (0, false);

    private record struct LineState(LineKind Kind, LineKind KindAsMeant, int BacktickRuns, bool StartsBlock, bool EndsHtml);
}
