using Citations.Core.Answers;
using Citations.Core.Dialects;
using Citations.Core.Json;

namespace Citations.Core.Bodies;

/// <summary>Hands each frame to the dialect. Whatever goes wrong in there, the frame still reaches the client.</summary>
internal sealed class FrameReader(Transcript transcript, Framer framer, ClientOutput output)
{
    // A stream can open with pings and filter results before anything shows its shape.
    private const int MostEventsToRecognise = 8;
    private const int MostWaitingEvents = 8;

    [ThreadStatic]
    private static JsonIndex? t_index;

    private readonly EventWriter _events = new(framer, output);
    private readonly Queue<byte[]> _waiting = [];
    private DialectReader? _dialect;
    private bool _hasAnswerEnded;
    private int _unrecognisedEvents;

    /// <summary>Whether the rest of the body passes unread.</summary>
    public bool HasStopped { get; private set; }

    public void Read(ReadOnlyMemory<byte> bytes)
    {
        Read(bytes, mayWait: transcript.InsertsLinks);
        if (!HasStopped && transcript.CheckMemory() is { } reason)
        {
            transcript.CountUnread(reason);
            StopSafely();
        }
    }

    /// <summary>Notes a frame that was too large to read.</summary>
    public void Skip() => HasStopped |= framer.IsPlain;

    /// <summary>Reads what is left when the body ends. Some clients accept a last event that has no blank line after it.</summary>
    public void Finish(ReadOnlyMemory<byte> rest, bool isInsideSkippedFrame)
    {
        var frame = framer.Open(rest);
        if (!HasStopped && (frame.EndsStream || new JsonIndex().Parse(frame.Data).HasValue))
        {
            Read(rest);
            _events.NoteOpenFrame(true);
            StopSafely();
            return;
        }

        if (!frame.Data.IsEmpty)
        {
            transcript.CountUnread(UnreadReason.MalformedJson);
        }

        _events.NoteOpenFrame(isInsideSkippedFrame);
        StopSafely();
        output.Write(transcript.IsRewriting ? rest.Span : default);
    }

    private void Read(ReadOnlyMemory<byte> bytes, bool mayWait)
    {
        var frame = framer.Open(bytes);

        // An event that has waited is read while the one that ended its wait is still in the thread's index.
        var index = mayWait || !transcript.InsertsLinks ? t_index ??= new(new()) : new();
        var isWaiting = false;
        try
        {
            var data = frame.EndsStream ? default : index.Parse(frame.Data);
            isWaiting = mayWait && Waits(bytes, data, frame.EndsStream);
            _events.Begin(transcript.IsRewriting && !isWaiting ? bytes : default);
            if (frame.EndsStream)
            {
                transcript.NoteCompleted();
                Stop();
            }
            else if (frame.DataEnd > frame.DataStart && !isWaiting)
            {
                ReadData(data);
            }
        }
        catch (Exception fault)
        {
            Abandon(fault);
            _events.Begin(transcript.IsRewriting && !isWaiting ? bytes : default);
        }

        _events.Send(frame);
        index.Clear();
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

    private void ReadData(JsonSlice data)
    {
        transcript.HasSeenJson |= data.IsObject;
        if (!data.IsObject)
        {
            transcript.CountUnread(UnreadReason.MalformedJson);
        }
        else if ((_dialect ??= Recognise(data)) is { } dialect)
        {
            if (framer.IsPlain)
            {
                dialect.ReadBody(data, _events.Edit);
                transcript.NoteCompleted();
            }
            else
            {
                dialect.ReadEvent(data, _events);
            }
        }
        else if (framer.IsPlain || ++_unrecognisedEvents == MostEventsToRecognise)
        {
            Stop();
        }

        // xAI can repeat the answer after its last event, and that copy is still rewritten.
        if (framer.IsPlain || (transcript.IsOver && !transcript.IsRewriting))
        {
            Stop();
        }
        else if (transcript.IsOver)
        {
            EndAnswer();
        }
    }

    private DialectReader? Recognise(JsonSlice data)
    {
        transcript.Dialect ??= DialectRegistry.ForResponse(data);
        return transcript.Dialect?.CreateReader(transcript);
    }

    private void Stop()
    {
        if (HasStopped)
        {
            return;
        }

        HasStopped = true;
        if (transcript.Dialect is null)
        {
            transcript.CountUnread(UnreadReason.UnknownDialect);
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
            transcript.End();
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
            transcript.NoteFault(fault);
        }

        while (_waiting.TryDequeue(out var unread))
        {
            output.Write(unread);
        }
    }

    private void Abandon(Exception fault)
    {
        transcript.NoteFault(fault);
        _events.Edit.Clear();
        StopSafely();
    }
}
