using System.Buffers;

namespace Citations.Core.Markers;

/// <summary>
/// Follows the JSON in an answer, because often only the prompt asks for it. That is a value which opens the text, in a fence or not,
/// or an object or an array of several lines anywhere. It lasts until a character comes that no lenient parser allows there.
/// </summary>
internal sealed class JsonContext
{
    public const char Trigger = '{';

    private const string FenceLanguageLetters = "json";
    private const string LiteralLetters = "true false null True False None NaN Infinity";

    private static readonly SearchValues<char> OutsideStrings = SearchValues.Create($"\t\r\n,:.+-0123456789E{LiteralLetters}");
    private static readonly SearchValues<char> NumberArrays = SearchValues.Create(" \t\r\n,[]0123456789");

    private readonly bool _opensAnswer;
    private List<TextRange>? _ended;
    private Stage _stage;
    private bool _isWholeText = true;
    private bool _isFenced;
    private char _lastMark;
    private int _depth;
    private int _start = -1;
    private int _read;

    public JsonContext() => _opensAnswer = true;

    /// <summary>Carries on after an earlier part. After prose, a new part can be the JSON that the prose led up to.</summary>
    public JsonContext(JsonContext previous, ReadOnlySpan<char> previousText)
    {
        previous.Reach(previousText, previousText.Length);
        if (previous.IsInside)
        {
            (_stage, _depth, _isWholeText, _isFenced) = (previous._stage, previous._depth, previous._isWholeText, previous._isFenced);
            _lastMark = previous._lastMark;
        }
    }

    private enum Stage
    {
        Start,
        Prose,
        Data,
        String,
        Escape,
        SingleQuoted,
        Slash,
        Comment,
        AfterValue,
    }

    public bool IsInString => _stage is Stage.String or Stage.Escape or Stage.SingleQuoted;

    public bool IsInData => _stage is Stage.Data or Stage.Slash or Stage.Comment or Stage.AfterValue;

    private bool IsInside => IsInString || IsInData;

    /// <summary>The client parses the rest of a value that its prefill began, whatever words led up to it.</summary>
    public static JsonContext AfterPrefill(JsonContext read, string prefill) => new(read, prefill) { _isWholeText = true };

    /// <summary>Where a value opens in prose, if a character shows that one does: a brace, or the end of a line after a bracket.</summary>
    public static int? OpeningAt(ReadOnlySpan<char> text, int position) => text[position] switch
    {
        Trigger => position,
        '\r' or '\n' when text[..position] is [.., '['] => position - 1,
        _ => null,
    };

    /// <summary>Whether the text is JSON and nothing else, so that anything after it would keep it from being parsed.</summary>
    public bool IsAllOf(ReadOnlySpan<char> text)
    {
        Reach(text, text.Length);
        return IsInside && _isWholeText;
    }

    /// <summary>Whether the text from here, which may look like a marker, is so far an answer such as <c>[1, 3]</c>.</summary>
    public bool MayBeArray(ReadOnlySpan<char> ahead) => _opensAnswer && _stage == Stage.Start && !ahead.ContainsAnyExcept(NumberArrays);

    public bool Covers(ReadOnlySpan<char> text, int position)
    {
        Reach(text, position);
        return (IsInside && position > _start)
            || (_ended?.CountBelow(position, static range => range.Start) is > 0 and var before && position <= _ended[before - 1].End);
    }

    public void Reach(ReadOnlySpan<char> text, int position)
    {
        for (; _read < position && _stage != Stage.Prose; _read++)
        {
            var next = Next(text[_read]);
            _start = _stage == Stage.Start && next == Stage.Data ? _read : _start;
            if (IsInside && next == Stage.Prose)
            {
                (_ended ??= []).Add(new(_start, _read));
            }

            _stage = next;
            _lastMark = char.IsWhiteSpace(text[_read]) ? _lastMark : text[_read];
        }

        _read = Math.Max(_read, position);
    }

    /// <summary>Passes over a marker, which is no part of the JSON around it. One after the value makes the answer prose.</summary>
    public void Skip(TextRange marker)
    {
        if (_stage == Stage.AfterValue)
        {
            (_ended ??= []).Add(new(_start, marker.Start - 1));
            _stage = Stage.Prose;
        }

        _read = IsInString ? _read : Math.Max(_read, marker.End);
    }

    /// <summary>Looks for a value from here on: after the model's thinking, or at an opening.</summary>
    public void Expect(int position, bool isWholeText)
    {
        if (_stage == Stage.Prose)
        {
            (_stage, _read, _depth, _isWholeText) = (Stage.Start, position, 0, isWholeText);
        }
    }

    private Stage NextInData(char character) => character switch
    {
        '"' => Stage.String,
        '\'' when _lastMark is '{' or '[' or ',' or ':' => Stage.SingleQuoted,
        '/' => Stage.Slash,
        _ => OutsideStrings.Contains(character) ? Stage.Data : Stage.Prose,
    };

    private Stage Next(char character)
    {
        switch (_stage, character)
        {
            case (Stage.Escape, _):
                return Stage.String;
            case (Stage.String, '\n') when !_isWholeText:
                return Stage.Prose;
            case (Stage.String, _):
                return character == '"' ? Stage.Data : character == '\\' ? Stage.Escape : Stage.String;
            case (Stage.SingleQuoted, _):
                return character == '\'' ? Stage.Data : character is '\n' or '}' ? Stage.Prose : Stage.SingleQuoted;
            case (Stage.Slash, _):
                return character == '/' ? Stage.Comment : Stage.Prose;
            case (Stage.Comment, _):
                return character == '\n' ? Stage.Data : Stage.Comment;
            case (_, '{' or '['):
                _depth++;
                return Stage.Data;
            case (Stage.Data, '}' or ']'):
                return --_depth > 0 ? Stage.Data : _isWholeText ? Stage.AfterValue : Stage.Prose;
            case (Stage.Data, _):
                return NextInData(character);
            default:
                _isFenced |= character == '`';
                var isLanguage = _isFenced && _stage == Stage.Start && FenceLanguageLetters.Contains(char.ToLowerInvariant(character));
                var isFence = character == '`' || isLanguage;
                return isFence || char.IsWhiteSpace(character) || character == '\ufeff' ? _stage : Stage.Prose;
        }
    }
}
