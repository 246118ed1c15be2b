using System.Runtime.CompilerServices;

namespace Citations.Core.Wording;

/// <summary>The first letters of some words. It tells at a glance that most other words are no form of any of them.</summary>
internal sealed class WordStarts
{
    private const int Bits = 4096;

    private readonly ulong[] _bits = new ulong[Bits / 64];

    public void Add(ReadOnlySpan<char> word)
    {
        var bit = BitOf(word);
        _bits[bit >> 6] |= 1UL << bit;
    }

    public void Add(WordStarts others)
    {
        for (var index = 0; index < _bits.Length; index++)
        {
            _bits[index] |= others._bits[index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHave(ReadOnlySpan<char> word)
    {
        var bit = BitOf(word);
        return (_bits[bit >> 6] & (1UL << bit)) != 0;
    }

    /// <summary>From the letters that are in every stem of the word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BitOf(ReadOnlySpan<char> word)
    {
        var (second, third) = (Math.Min(1, word.Length - 1), Math.Min(Stems.Shortest, word.Length) - 1);
        return ((Letters.Fold(word[0]) * 37 + Letters.Fold(word[second])) * 37 + Letters.Fold(word[third])) & (Bits - 1);
    }
}
