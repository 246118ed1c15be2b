using System.Numerics;
using System.Runtime.CompilerServices;

namespace Citations.Core.Lexical;

/// <summary>Some of a claim's terms, by their positions in it.</summary>
internal readonly record struct TermSet(UInt128 Bits)
{
    public const int Capacity = 128;

    public bool IsEmpty => Bits == 0;

    public int Count => (int)UInt128.PopCount(Bits);

    public static TermSet Of(int term) => new(UInt128.One << term);

    public static TermSet operator |(TermSet left, TermSet right) => new(left.Bits | right.Bits);

    public static TermSet operator &(TermSet left, TermSet right) => new(left.Bits & right.Bits);

    public static TermSet operator -(TermSet left, TermSet right) => new(left.Bits & ~right.Bits);

    public Enumerator GetEnumerator() => new((ulong)Bits, (ulong)(Bits >> 64));

    internal struct Enumerator(ulong low, ulong high)
    {
        private int _offset;

        public int Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (low == 0)
            {
                (low, high, _offset) = (high, 0, 64);
            }

            var hasNext = low != 0;
            Current = _offset + BitOperations.TrailingZeroCount(low);
            low &= low - 1;
            return hasNext;
        }
    }
}
