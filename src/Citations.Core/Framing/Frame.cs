using System.Buffers;

namespace Citations.Core.Framing;

/// <summary>What the framing itself says of a frame. After any but an event, nothing more is read.</summary>
internal enum FrameKind
{
    Event,

    /// <summary>No events follow.</summary>
    End,

    /// <summary>The upstream reports an error, on which clients throw.</summary>
    Failure,

    /// <summary>It is damaged, so that the next frame cannot be found.</summary>
    Broken,
}

/// <summary>A frame's JSON text, and the bytes to put around it when it is edited.</summary>
/// <param name="Bytes">The frame, or its equal with the JSON in one piece.</param>
/// <param name="DataStart">Where the JSON starts.</param>
/// <param name="DataEnd">Where it ends. A frame without any, such as a comment, has an empty range.</param>
/// <param name="Kind">Whether the stream goes on.</param>
internal readonly record struct Frame(ReadOnlyMemory<byte> Bytes, int DataStart, int DataEnd, FrameKind Kind = FrameKind.Event)
{
    public ReadOnlyMemory<byte> Data => Bytes[DataStart..DataEnd];

    /// <summary>Whether the JSON was encoded inside other JSON.</summary>
    public bool IsWrapped { get; init; }

    /// <summary>The pool's array that the JSON was put together in, if the frame does not have it in one piece.</summary>
    public byte[]? Borrowed { get; init; }

    public void Release()
    {
        if (Borrowed is not null)
        {
            ArrayPool<byte>.Shared.Return(Borrowed);
        }
    }
}
