using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Citations.Core.Wording;

/// <summary>Finds the words in a block of characters at once, with a bit for each character and no branch for each word.</summary>
internal static class AsciiBlock
{
    public const int Length = 32;

    /// <summary>
    /// The words up to the first character that needs a closer look: a digit, a stop, a capital after a small letter,
    /// or one outside ASCII. A word that touches such a character, or the end of the block, has no end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (uint Starts, uint Ends) PlainWordsIn(ReadOnlySpan<char> block)
    {
        var units = MemoryMarshal.Cast<char, ushort>(block);
        var (low, high) = (Sort(units), Sort(units[16..]));
        var (small, capitals) = (low.Small | (high.Small << 16), low.Capitals | (high.Capitals << 16));
        var special = low.Special | (high.Special << 16) | (capitals & (small << 1));
        var (letters, plain) = (small | capitals, (special - 1) & ~special);
        return (letters & ~(letters << 1), ~letters & (letters << 1) & plain);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (uint Small, uint Capitals, uint Special) Sort(ReadOnlySpan<ushort> units)
    {
        var bytes = Vector128.NarrowWithSaturation(Vector128.Create(units), Vector128.Create(units[8..]));
        var stops = Between(bytes, '.', '.') | Between(bytes, '!', '!') | Between(bytes, '?', '?') | Between(bytes, '\n', '\n');
        return (
            Between(bytes, 'a', 'z').ExtractMostSignificantBits(),
            Between(bytes, 'A', 'Z').ExtractMostSignificantBits(),
            (bytes | stops | Between(bytes, '0', '9')).ExtractMostSignificantBits());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Between(Vector128<byte> bytes, char first, char last) =>
        Vector128.LessThanOrEqual(bytes - Vector128.Create((byte)first), Vector128.Create((byte)(last - first)));
}
