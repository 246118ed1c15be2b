using System.Runtime.CompilerServices;

namespace Citations.Core.Markdown;

/// <summary>The block quotes and list items that are open, outermost first.</summary>
internal struct Containers
{
    private const int Deepest = 32;
    private const byte Quote = 0;

    private Widths _widths;
    private bool _endsInEmptyItem;

    public int Depth { get; private set; }

    /// <summary>Takes the signs and indentation of the containers that a line stays in, and returns how many those are.</summary>
    public readonly int Match(ref LineCursor line)
    {
        for (var level = 0; level < Depth; level++)
        {
            var isEmptyItem = _endsInEmptyItem && level == Depth - 1;
            var stays = _widths[level] == Quote ? line.TakeQuoteSign()
                : line.IsBlank && line.IsWhole ? !isEmptyItem
                : line.TakeIndent(_widths[level]);
            if (!stays)
            {
                return level;
            }
        }

        return Depth;
    }

    public readonly bool HasQuoteFrom(int level) => _widths[level..Depth].Contains(Quote);

    /// <summary>Opens the quote or item that a line starts, in place of the containers from a level on.</summary>
    public bool TryOpen(ref LineCursor line, int level, bool interruptsParagraph)
    {
        if (level == Deepest)
        {
            return false;
        }

        var isQuote = line.TakeQuoteSign();
        var width = isQuote ? Quote : line.TakeBullet(interruptsParagraph);
        if (!isQuote && width == 0)
        {
            return false;
        }

        _widths[level] = (byte)width;
        _endsInEmptyItem = !isQuote && line.IsBlank;
        Depth = level + 1;
        return true;
    }

    /// <summary>Closes the containers from a level on.</summary>
    public void Keep(int level, bool hasContent)
    {
        _endsInEmptyItem &= level == Depth && !hasContent;
        Depth = level;
    }

    /// <summary>For each item, the columns by which its lines are indented.</summary>
    [InlineArray(Deepest)]
    private struct Widths
    {
        private byte _first;
    }
}
