using System.Buffers;
using System.IO.Compression;

namespace Citations.Yarp.Requests;

/// <summary>
/// A request's bytes, which can wait for their citations compressed. Readers see ordinary memory, and may be on any thread.
/// Once packed, the plain bytes stay only until the garbage collector wants the room, and are unpacked for the next reader.
/// </summary>
internal sealed class PackedBody(byte[] bytes, int length) : MemoryManager<byte>
{
    private const int Smallest = 8 << 10;

    /// <summary>Under a millisecond of unpacking, which a socket's thread can spare.</summary>
    private const int Largest = 256 << 10;
    private const int Quality = 1;
    private const int WindowBits = 18;

    private volatile byte[]? _plain = bytes;
    private WeakReference<byte[]>? _unpacked;
    private byte[] _packed = [];

    public override Memory<byte> Memory => CreateMemory(length);

    /// <summary>The bytes that the garbage collector cannot take.</summary>
    public int HeldLength => (_plain ?? _packed).Length;

    public static bool Suits(int length) => length is >= Smallest and <= Largest;

    /// <summary>Does nothing to bytes that would not shrink by a third, such as an image's.</summary>
    public void Pack()
    {
        if (_plain is not { } plain)
        {
            return;
        }

        var room = ArrayPool<byte>.Shared.Rent(length);
        if (BrotliEncoder.TryCompress(plain.AsSpan(0, length), room.AsSpan(0, length / 3 * 2), out var written, Quality, WindowBits))
        {
            (_packed, _unpacked) = (room[..written], new(plain));
            _plain = null;
        }

        ArrayPool<byte>.Shared.Return(room);
    }

    public override Span<byte> GetSpan() => Plain().AsSpan(0, length);

    public override MemoryHandle Pin(int elementIndex = 0) => Plain().AsMemory(elementIndex).Pin();

    /// <summary>The handle that <see cref="Pin"/> returns lets go of its own array.</summary>
    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }

    private byte[] Plain()
    {
        var plain = _plain;
        if (plain is null && !_unpacked!.TryGetTarget(out plain))
        {
            plain = GC.AllocateUninitializedArray<byte>(length);
            _unpacked.SetTarget(BrotliDecoder.TryDecompress(_packed, plain, out _) ? plain : throw new InvalidDataException());
        }

        return plain;
    }
}
