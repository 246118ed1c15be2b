using System.Buffers;

namespace Citations.Core.Markers;

/// <summary>
/// Follows the JSON in an answer, because often only the prompt asks for it. That is a value which opens the text, in a fence or not,
/// or an object anywhere. It lasts until a character comes that JSON does not allow there.
/// </summary>
internal sealed class JsonContext
{
    public const char Trigger = '{';

    private const string FenceLanguage = "json";

    private static readonly SearchValues<char> OutsideStrings = SearchValues.Create(" \t\r\n,:" + ".+-0123456789E" + "true" + "false" + "null");
    private static readonly SearchValues<char> NumberArrays = SearchValues.Create(" \t\r\n,[]0123456789");

    private readonly bool _opensAnswer;
    private List<TextRange>? _ended;
    private Stage _stage;
    private bool _isWholeText = true;
    private bool _isFenced;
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
        }
    }

    private enum Stage
    {
        Start,
        Prose,
        Data,
        String,
        Escape,
        AfterValue,
    }

    /// <summary>For an answer that carries on from words which the request put into the model's mouth.</summary>
    public static JsonContext After(string? prefill) => prefill is null ? new() : new(new(), prefill);

    public bool IsInString => _stage is Stage.String or Stage.Escape;

    public bool IsInData => _stage is Stage.Data or Stage.AfterValue;

    private bool IsInside => IsInString || IsInData;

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

    /// <summary>Looks for a value from here on: after the model's thinking, or at a brace.</summary>
    public void Expect(int position, bool isWholeText)
    {
        if (_stage == Stage.Prose)
        {
            (_stage, _read, _depth, _isWholeText) = (Stage.Start, position, 0, isWholeText);
        }
    }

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
            case (_, '{' or '['):
                _depth++;
                return Stage.Data;
            case (Stage.Data, '}' or ']'):
                return --_depth > 0 ? Stage.Data : _isWholeText ? Stage.AfterValue : Stage.Prose;
            case (Stage.Data, _):
                return character == '"' ? Stage.String : OutsideStrings.Contains(character) ? Stage.Data : Stage.Prose;
            default:
                _isFenced |= character == '`';
                var isLanguage = _isFenced && _stage == Stage.Start && FenceLanguage.Contains(char.ToLowerInvariant(character));
                var isFence = character == '`' || isLanguage;
                return isFence || char.IsWhiteSpace(character) || character == '\ufeff' ? _stage : Stage.Prose;
        }
    }
}
