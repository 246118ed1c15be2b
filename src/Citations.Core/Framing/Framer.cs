using System.Buffers;

namespace Citations.Core.Framing;

/// <summary>Cuts a body into frames that each carry at most one JSON text. Every byte belongs to exactly one frame.</summary>
internal abstract class Framer
{
    /// <summary>Whether the first frame is the whole response, and not an event.</summary>
    public virtual bool IsPlain => false;

    /// <summary>Whether the last frame lacks what would keep an event after it apart.</summary>
    public virtual bool IsLeftOpen => false;

    /// <summary>How many of these bytes complete the current frame, or -1 if it goes on. It takes linear time, however they are cut.</summary>
    /// <param name="input">The next bytes.</param>
    /// <param name="earlier">The frame's bytes before them, unless it is too large to keep.</param>
    public abstract int FindEnd(ReadOnlySpan<byte> input, ReadOnlySpan<byte> earlier);

    public abstract Frame Open(ReadOnlyMemory<byte> frame);

    /// <summary>Writes an event of our own, in the style of the last frame that was opened.</summary>
    public abstract void WriteEvent(string? name, ReadOnlySpan<byte> json, IBufferWriter<byte> output);

    /// <summary>Ends a frame that the upstream left open, so that another can follow.</summary>
    public virtual void Terminate(IBufferWriter<byte> output)
    {
    }
}

/// <summary>A frame's JSON text, and the bytes to put around it when it is edited.</summary>
/// <param name="Bytes">The frame, or its equal with the JSON in one piece.</param>
/// <param name="DataStart">Where the JSON starts.</param>
/// <param name="DataEnd">Where it ends. A frame without any, such as a comment, has an empty range.</param>
/// <param name="EndsStream">The frame says that no events follow.</param>
internal readonly record struct Frame(ReadOnlyMemory<byte> Bytes, int DataStart, int DataEnd, bool EndsStream = false)
{
    public ReadOnlyMemory<byte> Data => Bytes[DataStart..DataEnd];
}
