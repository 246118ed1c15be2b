using Citations.Core.Framing;

namespace Citations.Core.Dialects.BedrockConverse;

/// <summary>The block that a stream's client is in. The gateway's own deltas go there, or once it has stopped, into the next.</summary>
internal sealed class ClientBlock
{
    public const string Delta = "contentBlockDelta";
    public const string Stop = "contentBlockStop";

    private bool _isOpen;
    private bool _isOurs;

    public int Index { get; private set; } = -1;

    public void NoteEntered(int index) => (Index, _isOpen, _isOurs) = (index, true, false);

    public void NoteStopped() => _isOpen = false;

    public void Insert(JsonFields delta, EventWriter events)
    {
        if (!_isOpen)
        {
            (Index, _isOpen, _isOurs) = (Index + 1, true, true);
        }

        Write(Delta, new JsonFields().Add("delta", delta), events);
    }

    public void StopIfOurs(EventWriter events)
    {
        if (_isOpen && _isOurs)
        {
            Write(Stop, new(), events);
            NoteStopped();
        }
    }

    private void Write(string name, JsonFields payload, EventWriter events) =>
        events.Insert(name, new JsonFields().Add(name, payload.Add("contentBlockIndex", Index)));
}
