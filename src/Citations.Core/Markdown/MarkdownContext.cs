namespace Citations.Core.Markdown;

/// <summary>
/// Follows enough Markdown to know where code, link labels and a leading <c>&lt;think&gt;</c> section are.
/// It is shown only the characters in <see cref="Triggers"/>, and looks back at the text for the rest.
/// </summary>
internal sealed class MarkdownContext
{
    public const string Triggers = "`~\r\n[]>";
    public const string ThinkingEnd = "</think>";

    private const int LongestWait = 64;
    private const int LongestPrefix = 64;

    private CodeState _state = new();
    private CurrentLine _line;
    private CodeRanges _code;
    private BacktickRun _lastRun;
    private int _readUpTo;
    private int _returnEnd = -1;
    private int _openBrackets;
    private bool _isPastOpening;

    public MarkdownContext()
    {
    }

    /// <summary>Carries on after an earlier part of the same answer.</summary>
    public MarkdownContext(MarkdownContext previous, ReadOnlySpan<char> previousText)
    {
        _state = previous._state;
        _line = new(previous._line, previousText);
        _lastRun = previous._lastRun.End == previousText.Length ? previous._lastRun with { End = 0 } : default;
        _returnEnd = previous._returnEnd == previousText.Length ? 0 : -1;
        _openBrackets = previous._openBrackets;
        _isPastOpening = previous._isPastOpening;
        IsThinking = previous.IsThinking;
        _code = new(startsInCode: previous.IsCode(previousText, previousText.Length));
    }

    public bool IsThinking { get; private set; }

    /// <summary>Whether a fence or a block such as <c>&lt;pre&gt;</c> is still open.</summary>
    public bool IsInFence => _state.IsInOpenBlock;

    public bool IsInBrackets => _openBrackets > 0;

    public static bool IsEscaped(ReadOnlySpan<char> text, int position)
    {
        var before = text[Math.Max(0, position - LongestPrefix)..position];
        return int.IsOddInteger(before.Length - before.TrimEnd('\\').Length);
    }

    /// <summary>Whether a position that has already been scanned is in code or thinking.</summary>
    public bool IsCode(ReadOnlySpan<char> text, int position)
    {
        if (position <= _readUpTo || IsThinking)
        {
            return _code.Contains(position);
        }

        // Plain text was skipped on the way here, and the start of its line decides.
        var state = _state;
        state.ReadLineSoFar(_line.Head(text, position));
        return state.IsCode;
    }

    public bool IsAtLineStart(ReadOnlySpan<char> text, int position) =>
        _line.Head(text, position) is { Length: <= LongestPrefix } head && MarkdownLine.PrefixLength(head) == head.Length;

    /// <summary>Called before a position is looked at, because the start of its line can begin code or end it.</summary>
    public void Reach(ReadOnlySpan<char> text, int position)
    {
        if (IsThinking || text[position] is '\r' or '\n')
        {
            return;
        }

        if (!_line.IsPastHead(_readUpTo) && !GoesOnWithRun(text, position))
        {
            _state.ReadLineSoFar(_line.Head(text, position + 1));
            _code.Mark(_line.Start, _state.IsCode);
        }

        _readUpTo = position;
    }

    /// <summary>Reads the character at a position. Returns how many it took, or 0 if it has to see more first.</summary>
    public int Step(ReadOnlySpan<char> text, int position, bool isFinal)
    {
        switch (text[position])
        {
            case '>':
                ReadTagEnd(text, position + 1);
                break;
            case '\n' when position == _returnEnd:
                StartLine(position + 1);
                break;
            case '\r' or '\n':
                EndLine(text, position);
                break;
            case '`' or '~' when !IsThinking:
                return ReadRun(text, position, isFinal);
            case '[' or ']' when !IsCode(text, position) && !IsEscaped(text, position):
                _openBrackets = Math.Max(0, _openBrackets + (text[position] == '[' ? 1 : -1));
                break;
        }

        return 1;
    }

    /// <summary>Passes over a marker that leaves no words. It does not keep a fence open by standing on its closing line.</summary>
    public void Skip(ReadOnlySpan<char> text, TextRange marker)
    {
        if (!IsInFence)
        {
            return;
        }

        var without = _state;
        without.ReadLineSoFar(_line.Head(text, marker.Start));
        if (without.IsInClosingFence)
        {
            _state = without;
            _line.Omit(marker);
        }
    }

    private void ReadTagEnd(ReadOnlySpan<char> text, int end)
    {
        var before = _line.Tail(text, end);
        if (IsThinking)
        {
            if (before.EndsWith(ThinkingEnd))
            {
                // Clients show the answer apart from the thinking, so its first line starts here.
                (IsThinking, _isPastOpening) = (false, true);
                StartLine(end);
            }
        }
        else if (!_isPastOpening && _line.Head(text, end).TrimStart() is "<think>")
        {
            (IsThinking, _state) = (true, new());
            _code.Mark(_line.Start, isCode: true);
        }
        else
        {
            _state.ReadTagEnd(before);
            _code.Mark(_state.IsCode ? end - 1 : end, _state.IsCode);
            _readUpTo = end;
        }
    }

    private int ReadRun(ReadOnlySpan<char> text, int position, bool isFinal)
    {
        var ahead = text.Slice(position, Math.Min(text.Length - position, LongestWait));
        var length = ahead.Length - ahead.TrimStart(ahead[0]).Length;
        if (length == ahead.Length && length < LongestWait && !isFinal)
        {
            return 0;
        }

        var end = position + length;
        if (ahead[0] == '`')
        {
            ReadBackticks(text, new(position, end));
        }

        // The next character tells a closing fence from a line of code such as "```sh".
        var seesNext = length < ahead.Length && ahead[length] is not ('\r' or '\n');
        _state.ReadLineSoFar(_line.Head(text, seesNext ? end + 1 : end));
        _code.Mark(_state.IsCode ? position : end, _state.IsCode);
        _readUpTo = end;
        return length;
    }

    /// <summary>A run that comes in pieces, because it is long or a part ends in it, is read again as a whole.</summary>
    private void ReadBackticks(ReadOnlySpan<char> text, TextRange piece)
    {
        if (!GoesOnWithRun(text, piece.Start))
        {
            var before = _line.Tail(text, piece.Start);
            _lastRun = new(_state, IsEscaped(before, before.Length));
        }

        _lastRun.Length += piece.Length;
        _lastRun.End = piece.End;
        _state = _lastRun.StateBefore;
        _state.ReadBackticks(_lastRun.Length, _lastRun.IsEscaped);
    }

    private bool GoesOnWithRun(ReadOnlySpan<char> text, int position) =>
        _lastRun.Length > 0 && position == _lastRun.End && text[position] == '`';

    private void EndLine(ReadOnlySpan<char> text, int position)
    {
        if (!IsThinking)
        {
            var head = _line.Head(text, position);
            _code.Mark(_line.Start, isCode: _state.EndLine(head));
            _isPastOpening = _isPastOpening || !head.IsWhiteSpace();
        }

        _returnEnd = text[position] == '\r' ? position + 1 : -1;
        StartLine(position + 1);
    }

    private void StartLine(int start)
    {
        _line = new(start);
        _code.Mark(start, IsThinking || _state.IsCode);
        _readUpTo = start;
        _openBrackets = 0;
    }

    private record struct BacktickRun(CodeState StateBefore, bool IsEscaped, int Length = 0, int End = 0);
}
