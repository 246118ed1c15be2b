using System.Buffers;

namespace Citations.Core.Markdown;

/// <summary>Moves along the start of a line. Indentation is in columns, because a container can take part of a tab.</summary>
internal ref struct LineCursor
{
    private const int TabWidth = 4;
    private const int CodeIndent = 4;
    private const int MostDigits = 9;
    private const int DeepestHeading = 6;
    private const int ShortestBreak = 3;

    // IndexOfAnyExceptInRange allocates until the runtime has compiled it again.
    public static readonly SearchValues<char> Digits = SearchValues.Create("0123456789");

    private int _contentColumn;

    public LineCursor(ReadOnlySpan<char> line, bool isWhole)
    {
        Content = line;
        IsWhole = isWhole;
        Take(0);
    }

    /// <summary>False if more of the line may follow.</summary>
    public bool IsWhole { get; }

    /// <summary>The columns of white space before <see cref="Content"/> that no container has taken.</summary>
    public int Indent { get; private set; }

    public ReadOnlySpan<char> Content { get; private set; }

    public readonly bool IsBlank => Content.IsEmpty;

    public readonly bool IsIndentedAsCode => Indent >= CodeIndent;

    public readonly bool IsHeading => Content.StartsWith('#') && RunLength <= DeepestHeading && EndsWord(RunLength);

    public readonly bool IsUnderline => IsWhole && Content is ['=' or '-', ..] && IsOneRun;

    public readonly bool IsThematicBreak =>
        IsWhole && Content is [('-' or '*' or '_') and var mark, ..]
        && !Content.ContainsAnyExcept(mark, ' ', '\t')
        && Content.Count(mark) >= ShortestBreak;

    /// <summary>How often the first character of the content stands in a row.</summary>
    public readonly int RunLength => Content.Length - Content.TrimStart(Content[0]).Length;

    public readonly bool IsOneRun => !Content[RunLength..].ContainsAnyExcept(' ', '\t');

    public bool TakeIndent(int columns)
    {
        var hasEnough = Indent >= columns;
        Indent -= hasEnough ? columns : 0;
        return hasEnough;
    }

    public bool TakeQuoteSign()
    {
        if (IsIndentedAsCode || !Content.StartsWith('>'))
        {
            return false;
        }

        Take(1);
        TakeIndent(1);
        return true;
    }

    /// <summary>Takes a bullet or a number. Returns the indentation of the item's other lines, or 0 if there is none.</summary>
    public int TakeBullet(bool interruptsParagraph)
    {
        var length = BulletLength();
        if (length == 0 || !EndsWord(length) || (interruptsParagraph && !CanInterruptParagraph(length)))
        {
            return 0;
        }

        var width = Indent + length;
        Take(length);

        // A wider gap is the indentation of code that starts on the item's first line.
        var gap = IsBlank || Indent > CodeIndent ? 1 : Indent;
        TakeIndent(gap);
        return width + gap;
    }

    private readonly int BulletLength() => Content.IndexOfAnyExcept(Digits) switch
    {
        0 when Content[0] is '-' or '*' or '+' => 1,
        > 0 and <= MostDigits and var digits when Content[digits] is '.' or ')' => digits + 1,
        _ => 0,
    };

    private readonly bool CanInterruptParagraph(int bulletLength)
    {
        var startsList = bulletLength == 1 || Content[..(bulletLength - 1)].TrimStart('0') is "1";
        return startsList && Content[bulletLength..].ContainsAnyExcept(' ', '\t');
    }

    private readonly bool EndsWord(int length) => length == Content.Length ? IsWhole : Content[length] is ' ' or '\t';

    private void Take(int length)
    {
        var start = _contentColumn += length;
        for (; length < Content.Length && Content[length] is ' ' or '\t'; length++)
        {
            _contentColumn += Content[length] == '\t' ? TabWidth - (_contentColumn % TabWidth) : 1;
        }

        Indent = _contentColumn - start;
        Content = Content[length..];
    }
}
