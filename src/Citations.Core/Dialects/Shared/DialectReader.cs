using Citations.Core.Framing;

namespace Citations.Core.Dialects.Shared;

/// <summary>Reads one response into its answers, and writes their edits back in the dialect's form.</summary>
internal abstract class DialectReader
{
    /// <summary>Whether its stream has no closing event, and is whole if its body is.</summary>
    public virtual bool EndsWithBody => false;

    /// <summary>Whether an object that could be a plain response is only the first line of a stream.</summary>
    public virtual bool IsPiece(JsonSlice data) => false;

    public abstract void ReadEvent(JsonSlice data, EventWriter events);

    public abstract void ReadBody(JsonSlice body, JsonEdit edit);

    /// <summary>
    /// Whether an event that closes a part has to wait, because only a later one tells if the footer goes into that part.
    /// The part's text does not wait. Asked in <c>links</c> only, before the event is read.
    /// </summary>
    public virtual bool WaitsForFooter(JsonSlice data, EventWriter events) => false;

    /// <summary>Decides on the footer, given the first event that did not wait, if any. The waiting events are read next.</summary>
    public virtual void EndWait(JsonSlice next, EventWriter events)
    {
    }

    /// <summary>The stream is over, perhaps too early: sends everything that is still held back.</summary>
    public abstract void ReleaseHeldText(EventWriter events);
}
