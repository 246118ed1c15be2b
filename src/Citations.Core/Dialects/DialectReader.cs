using Citations.Core.Bodies;
using Citations.Core.Json;

namespace Citations.Core.Dialects;

/// <summary>Reads one response into a transcript, and writes the transcript's edits back in the dialect's form.</summary>
internal abstract class DialectReader
{
    public abstract void ReadEvent(JsonSlice data, EventWriter events);

    public abstract void ReadBody(JsonSlice body, JsonEdit edit);

    /// <summary>The stream is over, perhaps too early: sends everything that is still held back.</summary>
    public abstract void ReleaseHeldText(EventWriter events);
}
