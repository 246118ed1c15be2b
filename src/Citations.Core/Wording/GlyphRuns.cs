namespace Citations.Core.Wording;

/// <summary>Stands in for words where nothing parts them: each glyph is known by the run of glyphs that it ends.</summary>
internal struct GlyphRuns
{
    private ulong _last;
    private int _end;

    /// <summary>The last glyphs as one number: two syllables, or four letters. Fewer, at the start of a run.</summary>
    public readonly ulong Key => _last;

    /// <summary>How many glyphs <see cref="Key"/> has.</summary>
    public int Length { get; private set; }

    public static int WidthAt(char glyph) => Letters.IsUnspacedAlphabet(glyph) ? 4 : 2;

    /// <summary>Returns false for a particle, which parts two runs.</summary>
    public bool TryAdd(char glyph, int position)
    {
        if (Language.IsSmall(glyph))
        {
            return false;
        }

        var (width, goesOn) = (WidthAt(glyph), position == _end);
        Length = goesOn ? Math.Min(Length + 1, width) : 1;
        _last = ((goesOn ? _last << 16 : 0) | glyph) & (ulong.MaxValue >> (64 - 16 * width));
        _end = position + 1;
        return true;
    }
}
