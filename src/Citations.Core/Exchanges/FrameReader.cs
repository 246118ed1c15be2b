using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;

namespace Citations.Core.Exchanges;

/// <summary>Hands each frame to the dialect. Whatever goes wrong in there, the frame still reaches the client.</summary>
internal sealed class FrameReader(CitationOptions options, MemoryBudget? budget, Reading reading, Framer framer, ClientOutput output)
{
    // A stream can open with pings and filter results before anything shows its shape.
    private const int MostEventsToRecognise = 8;
    private const int MostWaitingEvents = 8;

    // The index of a shorter event is never larger than the one that each thread keeps.
    private const int LongestUnpaidEvent = 8 << 10;

    [ThreadStatic]
    private static JsonIndex? t_index;

    private readonly EventWriter _events = new(framer, output);
    private readonly Queue<byte[]> _waiting = [];
    private DialectReader? _dialect;
    private bool _hasAnswerEnded;
    private int _unrecognisedEvents;

    /// <summary>Whether the rest of the body passes unread.</summary>
    public bool HasStopped { get; private set; }

    public bool HasSeenJson { get; private set; }

    public void Read(ReadOnlyMemory<byte> bytes)
    {
        Read(bytes, mayWait: options.InsertsLinks);
        if (!HasStopped && reading.CheckMemory() is { } reason)
        {
            reading.Unread.Count(reason);
            StopSafely();
        }
    }

    /// <summary>Notes a frame that was too large to read.</summary>
    public void Skip() => HasStopped |= framer.IsPlain;

    /// <summary>Reads what is left when the body ends. Some clients accept a last event that has no blank line after it.</summary>
    public void Finish(ReadOnlyMemory<byte> rest, bool isInsideSkippedFrame, bool isCut)
    {
        var frame = framer.Open(rest);
        if (!HasStopped && (frame.Kind == FrameKind.End || new JsonIndex().Parse(frame.Data).HasValue))
        {
            Read(rest);
            _events.NoteOpenFrame(true);
            StopSafely();
            return;
        }

        if (frame.Kind == FrameKind.Broken)
        {
            NoteBrokenFrame();
        }
        else if (!frame.Data.IsEmpty)
        {
            reading.Unread.Count(UnreadReason.MalformedJson);
        }
        else if (!isCut && !isInsideSkippedFrame && !HasStopped && _dialect is { EndsWithBody: true })
        {
            reading.Report.NoteCompleted();
        }

        _events.NoteOpenFrame(isInsideSkippedFrame || framer.IsLeftOpen);
        StopSafely();
        output.Write(options.IsRewriting ? rest.Span : default);
    }

    private void Read(ReadOnlyMemory<byte> bytes, bool mayWait)
    {
        var frame = framer.Open(bytes);

        // An event that has waited is read while the one that ended its wait is still in the thread's index.
        var index = mayWait || !options.InsertsLinks ? t_index ??= new(new()) : new();
        var lease = frame.Data.Length > LongestUnpaidEvent ? new MemoryLease(budget) : null;
        var isWaiting = false;
        try
        {
            var isLast = frame.Kind != FrameKind.Event;
            var data = isLast ? default : index.Parse(frame.Data, lease);
            isWaiting = mayWait && Waits(bytes, data, isLast);
            _events.Begin(options.IsRewriting && !isWaiting ? bytes : default);
            if (isLast)
            {
                StopAt(frame.Kind);
            }
            else if (frame.DataEnd > frame.DataStart && !isWaiting)
            {
                ReadData(data, lacksMemory: lease is { WasRefused: true });
            }
        }
        catch (Exception fault)
        {
            Abandon(fault);
            _events.Begin(options.IsRewriting && !isWaiting ? bytes : default);
        }

        _events.Send(frame);
        index.Clear();
        frame.Release();
        lease?.End();
    }

    private bool Waits(ReadOnlyMemory<byte> bytes, JsonSlice data, bool endsStream)
    {
        if (data.IsObject && _waiting.Count < MostWaitingEvents && _dialect?.WaitsForFooter(data, _events) == true)
        {
            _waiting.Enqueue(bytes.ToArray());
            return true;
        }

        if (data.IsObject || endsStream)
        {
            EndWait(data);
        }

        return false;
    }

    private void EndWait(JsonSlice next)
    {
        if (_waiting.Count > 0)
        {
            _dialect!.EndWait(next, _events);
        }

        while (_waiting.TryDequeue(out var bytes))
        {
            Read(bytes, mayWait: false);
        }
    }

    private void ReadData(JsonSlice data, bool lacksMemory)
    {
        HasSeenJson |= data.IsObject;
        if (!data.IsObject)
        {
            reading.Unread.Count(lacksMemory ? UnreadReason.MemoryCap : UnreadReason.MalformedJson);
        }
        else if ((_dialect ??= reading.Open(data)) is { } dialect)
        {
            if (framer.IsPlain && dialect.IsPiece(data))
            {
                framer.ExpectLines();
            }

            if (framer.IsPlain)
            {
                dialect.ReadBody(data, _events.Edit);
                reading.Report.NoteCompleted();
            }
            else
            {
                dialect.ReadEvent(data, _events);
                reading.EndFrame();
            }
        }
        else if (framer.IsPlain || ++_unrecognisedEvents == MostEventsToRecognise)
        {
            Stop();
        }

        // xAI can repeat the answer after its last event, and that copy is still rewritten.
        if (framer.IsPlain || (reading.Report.IsOver && !options.IsRewriting))
        {
            Stop();
        }
        else if (reading.Report.IsOver)
        {
            EndAnswer();
        }
    }

    private void StopAt(FrameKind last)
    {
        switch (last)
        {
            case FrameKind.End:
                reading.Report.NoteCompleted();
                break;
            case FrameKind.Failure:
                reading.Report.NoteFailed();
                reading.Report.NoteLastEvent();
                break;
            default:
                NoteBrokenFrame();
                break;
        }

        Stop();
    }

    /// <summary>Clients throw on one, so the response has failed, whatever follows.</summary>
    private void NoteBrokenFrame()
    {
        reading.Unread.Count(UnreadReason.BinaryStream);
        reading.Report.NoteFailed();
    }

    private void Stop()
    {
        if (HasStopped)
        {
            return;
        }

        HasStopped = true;
        if (reading.Dialect is null && !reading.Report.IsOver)
        {
            reading.Unread.Count(UnreadReason.UnknownDialect);
        }

        EndWait(default);
        EndAnswer();
    }

    private void EndAnswer()
    {
        if (!_hasAnswerEnded)
        {
            _hasAnswerEnded = true;
            (framer.IsPlain ? null : _dialect)?.ReleaseHeldText(_events);
            reading.End();
            output.StartEnding();
        }
    }

    private void StopSafely()
    {
        try
        {
            Stop();
        }
        catch (Exception fault)
        {
            reading.Unread.NoteFault(fault);
        }

        while (_waiting.TryDequeue(out var unread))
        {
            output.Write(unread);
        }
    }

    private void Abandon(Exception fault)
    {
        reading.Unread.NoteFault(fault);
        _events.Edit.Clear();
        StopSafely();
    }
}
