using Citations.Core.Text;

namespace Citations.Core.Markers;

/// <summary>
/// Follows enough Markdown to know where code, link labels and a leading <c>&lt;think&gt;</c> section are.
/// It is shown only the characters in <see cref="Triggers"/>, and looks back at the text for the rest.
/// </summary>
internal sealed class MarkdownContext
{
    public const string Triggers = "`~\n[]>";

    private const int LongestRun = 64;
    private const int LongestPrefix = 64;
    private const int StartedEarlier = -1;

    private readonly bool _opensAnswer;
    private List<TextRange>? _closedCode;
    private State _state = new() { AllowsIndentedCode = true };
    private int _lineStart;
    private int _codeStart = StartedEarlier;

    public MarkdownContext() => _opensAnswer = true;

    /// <summary>Carries on after an earlier part of the same answer.</summary>
    public MarkdownContext(MarkdownContext previous, ReadOnlySpan<char> previousText)
    {
        _state = previous._state;
        _lineStart = previous.IsAtLineStart(previousText, previousText.Length) ? 0 : StartedEarlier;
    }

    public bool IsThinking => _state.IsThinking;

    public bool IsInFence => _state.FenceLength > 0 && !_state.IsFenceClosing;

    public bool IsInBrackets => _state.OpenBrackets > 0;

    public static bool IsEscaped(ReadOnlySpan<char> text, int position) => text[..position] is [.., '\\'] and not [.., '\\', '\\'];

    /// <summary>Whether a position that has already been scanned is in code or thinking.</summary>
    public bool IsCode(ReadOnlySpan<char> text, int position)
    {
        if ((_state.FenceLength > 0 || _state.SpanLength > 0 || IsThinking) && position > _codeStart)
        {
            return true;
        }

        if (position > _lineStart && IsIndentedCode(Line(text, position)))
        {
            return true;
        }

        return _closedCode?.CountBelow(position, static range => range.Start) is > 0 and var before && position < _closedCode[before - 1].End;
    }

    public bool IsAtLineStart(ReadOnlySpan<char> text, int position) =>
        _lineStart != StartedEarlier && position - _lineStart <= LongestPrefix && MarkdownLine.PrefixLength(Line(text, position)) == position - _lineStart;

    /// <summary>Reads the character at a position. Returns how many it took, or 0 if it has to see more first.</summary>
    public int Step(ReadOnlySpan<char> text, int position, bool isFinal)
    {
        switch (text[position])
        {
            case '>':
                ReadThinkTag(text[..(position + 1)]);
                break;
            case '\n':
                EndLine(text, position);
                break;
            case '`' or '~' when !IsThinking:
                return ReadRun(text, position, isFinal);
            case '[' or ']' when !IsCode(text, position) && !IsEscaped(text, position):
                _state.OpenBrackets = Math.Max(0, _state.OpenBrackets + (text[position] == '[' ? 1 : -1));
                break;
        }

        return 1;
    }

    private ReadOnlySpan<char> Line(ReadOnlySpan<char> text, int end) => _lineStart == StartedEarlier ? "…" : text[_lineStart..end];

    private bool IsIndentedCode(ReadOnlySpan<char> line) => _state.AllowsIndentedCode && MarkdownLine.IsIndentedAsCode(line);

    private void ReadThinkTag(ReadOnlySpan<char> text)
    {
        if (IsThinking && text.EndsWith("</think>"))
        {
            _state = new();
            CloseCode(text.Length);
        }
        else if (_opensAnswer && text.Length < LongestPrefix && text.TrimStart() is "<think>")
        {
            (_state.IsThinking, _codeStart) = (true, 0);
        }
    }

    private int ReadRun(ReadOnlySpan<char> text, int position, bool isFinal)
    {
        var mark = text[position];
        var ahead = text.Slice(position, Math.Min(text.Length - position, LongestRun));
        var length = ahead.IndexOfAnyExcept(mark);
        if (length < 0 && ahead.Length < LongestRun && !isFinal)
        {
            return 0;
        }

        length = length < 0 ? ahead.Length : length;
        if (_state.FenceLength > 0)
        {
            ReadRunInFence(text, new(position, position + length));
        }
        else if (IsIndentedCode(Line(text, position)))
        {
            return length;
        }
        else if (length >= 3 && length != _state.SpanLength && IsAtLineStart(text, position))
        {
            EndSpan(position);
            _state = _state with { FenceMark = mark, FenceLength = length };
            _codeStart = position;
        }
        else if (mark == '`' && length == _state.SpanLength)
        {
            EndSpan(position + length);
        }
        else if (mark == '`' && _state.SpanLength == 0 && !IsEscaped(text, position))
        {
            (_state.SpanLength, _codeStart) = (length, position);
        }

        return length;
    }

    private void ReadRunInFence(ReadOnlySpan<char> text, TextRange run)
    {
        if (text[run.Start] != _state.FenceMark || run.Length < _state.FenceLength)
        {
            return;
        }

        if (_codeStart != StartedEarlier && _codeStart >= _lineStart)
        {
            // It closes on the line that opened it, so it was a code span after all.
            _state.FenceLength = 0;
            CloseCode(run.End);
        }
        else if (IsAtLineStart(text, run.Start) && !(run.End < text.Length && char.IsLetter(text[run.End])))
        {
            _state.IsFenceClosing = true;
        }
    }

    private void EndLine(ReadOnlySpan<char> text, int position)
    {
        var line = Line(text, position);
        if (_state.IsFenceClosing)
        {
            _state = _state with { FenceLength = 0, IsFenceClosing = false, AllowsIndentedCode = false };
            CloseCode(position + 1);
        }
        else if (_state.FenceLength == 0 && !IsThinking)
        {
            EndProseLine(line, position);
        }

        _state.OpenBrackets = 0;
        _lineStart = position + 1;
    }

    private void EndProseLine(ReadOnlySpan<char> line, int end)
    {
        if (line.IsWhiteSpace())
        {
            // A code span cannot outlast its paragraph, so a stray backtick hides no more than that.
            EndSpan(end);
            _state.AllowsIndentedCode = !_state.IsInList;
        }
        else if (IsIndentedCode(line))
        {
            _codeStart = _lineStart;
            CloseCode(end + 1);
        }
        else
        {
            var staysInList = _state.IsInList && (_lineStart == StartedEarlier || char.IsWhiteSpace(line[0]));
            _state = _state with { AllowsIndentedCode = false, IsInList = staysInList || MarkdownLine.IsListItem(line) };
        }
    }

    private void EndSpan(int end)
    {
        if (_state.SpanLength > 0)
        {
            _state.SpanLength = 0;
            CloseCode(end);
        }
    }

    private void CloseCode(int end) => (_closedCode ??= []).Add(new(_codeStart, end));

    private record struct State(
        char FenceMark, int FenceLength, bool IsFenceClosing, int SpanLength, int OpenBrackets, bool IsInList, bool AllowsIndentedCode, bool IsThinking);
}
