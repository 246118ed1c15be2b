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

    /// <summary>Says that what was taken for a whole response is the first line of a stream.</summary>
    public virtual void ExpectLines()
    {
    }

    /// <summary>Writes a frame with changes to its JSON.</summary>
    public virtual void WriteEdited(ReadOnlyMemory<byte> original, in Frame opened, JsonEdit edit, IBufferWriter<byte> output)
    {
        output.Write(opened.Bytes.Span[..opened.DataStart]);
        edit.WriteTo(opened.Data.Span, output);
        output.Write(opened.Bytes.Span[opened.DataEnd..]);
    }

    /// <summary>Writes an event of our own, in the style of the last frame that was opened.</summary>
    public abstract void WriteEvent(string? name, ReadOnlySpan<byte> json, IBufferWriter<byte> output);

    /// <summary>Ends a frame that the upstream left open, so that another can follow.</summary>
    public virtual void Terminate(IBufferWriter<byte> output)
    {
    }
}
