using System.Text;

namespace Citations.Core.Framing;

/// <summary>How a dialect changes a stream: it edits the event at hand, puts events before it, or keeps it back.</summary>
internal sealed class EventWriter(Framer framer, ClientOutput output)
{
    private ReadOnlyMemory<byte> _frame;
    private bool _isFrameLeftOpen;

    /// <summary>Changes to the event at hand.</summary>
    public JsonEdit Edit { get; } = new();

    public void Insert(string? name, JsonFields data) => Insert(name, Encoding.UTF8.GetBytes(data.ToString()));

    public void Insert(string? name, ReadOnlySpan<byte> json)
    {
        CloseOpenFrame();
        framer.WriteEvent(name, json, output);
    }

    /// <summary>Keeps the event at hand from the client.</summary>
    public void Withhold() => _frame = default;

    internal void Begin(ReadOnlyMemory<byte> frame) => _frame = frame;

    /// <summary>Sends the event at hand, with its edits.</summary>
    internal void Send(in Frame opened)
    {
        if (Edit.IsEmpty || _frame.IsEmpty)
        {
            output.Write(_frame.Span);
        }
        else
        {
            framer.WriteEdited(_frame, opened, Edit, output);
        }

        Edit.Clear();
        _frame = default;
    }

    /// <summary>Says whether the last bytes sent stopped in the middle of a frame.</summary>
    internal void NoteOpenFrame(bool isOpen) => _isFrameLeftOpen = isOpen;

    private void CloseOpenFrame()
    {
        if (_isFrameLeftOpen)
        {
            _isFrameLeftOpen = false;
            framer.Terminate(output);
        }
    }
}
