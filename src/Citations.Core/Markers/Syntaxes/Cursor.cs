using System.Buffers;
using System.Globalization;

namespace Citations.Core.Markers.Syntaxes;

/// <summary>Reads a possible marker from left to right, and remembers whether more text could have changed the outcome.</summary>
internal ref struct Cursor(ReadOnlySpan<char> text)
{
    private static readonly SearchValues<char> WhiteSpace =
        SearchValues.Create([.. Enumerable.Range(0, 0x3001).Select(code => (char)code).Where(char.IsWhiteSpace), '\u200b', '\ufeff']);

    private readonly ReadOnlySpan<char> _text = text;

    public int Position { get; private set; }

    public bool RanOut { get; private set; }

    public readonly ReadOnlySpan<char> Rest => _text[Position..];

    /// <summary>The outcome after a step has failed.</summary>
    public readonly MarkerMatch Failure => RanOut ? MarkerMatch.NeedsMore : MarkerMatch.None;

    public bool Sees(string literal, StringComparison comparison = StringComparison.Ordinal)
    {
        RanOut |= Rest.Length < literal.Length && literal.AsSpan().StartsWith(Rest, comparison);
        return Rest.StartsWith(literal, comparison);
    }

    public bool Take(string literal, StringComparison comparison = StringComparison.Ordinal)
    {
        var isThere = Sees(literal, comparison);
        Position += isThere ? literal.Length : 0;
        return isThere;
    }

    public ReadOnlySpan<char> Take(int length)
    {
        Position += length;
        return _text.Slice(Position - length, length);
    }

    public ReadOnlySpan<char> TakeWhile(SearchValues<char> allowed) => TakeUpTo(Rest.IndexOfAnyExcept(allowed));

    public ReadOnlySpan<char> TakeUntil(SearchValues<char> stops) => TakeUpTo(Rest.IndexOfAny(stops));

    public ReadOnlySpan<char> TakeUntil(string literal) => TakeUpTo(Rest.IndexOf(literal));

    public void SkipSpaces() => TakeUpTo(Rest.IndexOfAnyExcept(' ', '\t'));

    /// <summary>Skips white space of any script, line breaks too.</summary>
    public void SkipWhiteSpace() => TakeUpTo(Rest.IndexOfAnyExcept(WhiteSpace));

    /// <summary>Takes a number of one to <paramref name="mostDigits"/> digits.</summary>
    public int? TakeNumber(int mostDigits)
    {
        var length = Rest.IndexOfAnyExceptInRange('0', '9');
        if ((length < 0 ? Rest.Length : length) > mostDigits)
        {
            return null;
        }

        return TakeUpTo(length) is { IsEmpty: false } digits ? int.Parse(digits, CultureInfo.InvariantCulture) : null;
    }

    private ReadOnlySpan<char> TakeUpTo(int length)
    {
        RanOut |= length < 0;
        return Take(length < 0 ? Rest.Length : length);
    }
}
