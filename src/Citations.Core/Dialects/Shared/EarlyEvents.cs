using Citations.Core.Framing;

namespace Citations.Core.Dialects.Shared;

/// <summary>Events with offsets into text that has yet to leave. They cannot be moved before it has, so they wait, in their order.</summary>
/// <param name="context">The exchange.</param>
/// <param name="name">What such events are called.</param>
/// <param name="read">Reads one, moves its offsets, and returns whether they are final. It may get the same event again.</param>
internal sealed class EarlyEvents(ReaderContext context, string name, Func<JsonSlice, JsonEdit, bool> read)
{
    private readonly Queue<byte[]> _waiting = [];

    public void Read(JsonSlice data, EventWriter events)
    {
        var isFinal = read(data, events.Edit);
        if (context.Options.IsRewriting && (!isFinal || _waiting.Count > 0))
        {
            events.Withhold();
            _waiting.Enqueue(data.Bytes.ToArray());
            context.Retain(data.Bytes.Length);
        }
    }

    /// <summary>Called once the text has ended.</summary>
    public void Release(EventWriter events)
    {
        while (_waiting.TryDequeue(out var json))
        {
            var edit = new JsonEdit();
            read(new JsonIndex().Parse(json), edit);
            events.Insert(name, edit.Apply(json));
        }
    }
}
