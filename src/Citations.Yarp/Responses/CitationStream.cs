using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Citations.Core.Memory;
using Citations.Yarp.Exchanges;
using Citations.Yarp.Protocol;
using Citations.Yarp.Streams;

namespace Citations.Yarp.Responses;

/// <summary>
/// The response body as YARP reads it: upstream bytes go through the engine, and what comes out is the client's.
/// It reads only when YARP asks, so a slow client slows the upstream, and it holds no buffer while it waits.
/// </summary>
internal sealed class CitationStream(BulkReads body, ProxiedExchange exchange, CompressedObserver? observer) : ReadOnlyStream
{
    private static readonly StreamPipeReaderOptions PipeOptions = new(bufferSize: 64 << 10, useZeroByteReads: true);

    // Aborting a connection throws away whatever has not reached its socket yet.
    private static readonly TimeSpan TimeForLastBytes = TimeSpan.FromMilliseconds(100);

    // With a blank line after it, some SDKs would take it for an empty event.
    private static readonly ReadOnlyMemory<byte> Comment = ": keep-alive\n"u8.ToArray();

    private readonly PipeReader _upstream = PipeReader.Create(body, PipeOptions);
    private readonly PooledBuffer<byte> _output = new();
    private readonly Turn _turn = new(exchange.Route.Services.Time);
    private int _sent;
    private int _endingLength;
    private bool _hasUpstreamEnded;
    private ExceptionDispatchInfo? _failure;

    /// <summary>Whether a body that stops before its answer does is a failure, even if the upstream closed cleanly.</summary>
    public bool RequiresEnding { get; init; }

    /// <summary>How long the upstream may be silent before the client gets a comment line. Null for never.</summary>
    public TimeSpan? Heartbeat { get; init; }

    /// <summary>The bytes still to come, if the client has been told the body's length.</summary>
    public long? Remaining { get; set; }

    private int Ready => _output.Length - _endingLength - _sent;

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        Ready > 0 ? new(Take(buffer.Span)) : WaitAndTakeAsync(buffer, cancellationToken);

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _upstream.Complete();
            _output.Release();
            observer?.Dispose();
        }

        base.Dispose(disposing);
    }

    private int Take(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, Ready);
        _output.Span.Slice(_sent, count).CopyTo(buffer);
        _sent += count;
        if (_sent == _output.Length)
        {
            _sent = 0;
            _output.Release();
        }

        return count;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<int> WaitAndTakeAsync(Memory<byte> buffer, CancellationToken cancellationToken)
    {
        while (Ready == 0)
        {
            if (_endingLength > 0)
            {
                // Clients stop reading at the last event, so that is the byte that has to wait for the journal.
                await exchange.CommitAsync();
                _endingLength = 0;
                continue;
            }

            if (_hasUpstreamEnded)
            {
                await EndAsync();
                return 0;
            }

            try
            {
                var reading = _upstream.ReadAsync(cancellationToken);
                var hasToWait = !reading.IsCompleted;
                var canJustWait = !hasToWait || (Heartbeat is null && exchange.Context.Response.HasStarted);
                var read = await (canJustWait ? reading : KeepClientWaitingAsync(reading.AsTask()));
                if (hasToWait)
                {
                    _turn.Begin();
                }

                await PushAsync(read.Buffer);
                EndRead(read);
            }
            catch (Exception failure) when (!exchange.Context.HasClientLeft())
            {
                _failure = ExceptionDispatchInfo.Capture(failure);
                Finish();
                await SendIfTimedOutAsync(cancellationToken);
            }
        }

        return Take(buffer.Span);
    }

    /// <summary>These bytes go around YARP, whose timeout on a silent upstream they would otherwise reset.</summary>
    private async ValueTask<ReadResult> KeepClientWaitingAsync(Task<ReadResult> reading)
    {
        // YARP would hold the headers until the first byte, which a reasoning model can take minutes to send.
        var response = exchange.Context.Response;
        await (response.HasStarted ? default : response.BodyWriter.FlushAsync());
        while (Heartbeat is { } interval && !reading.IsCompleted)
        {
            await ((Task)reading).WaitAsync(interval, exchange.Route.Services.Time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!reading.IsCompleted && exchange.Engine.Status.AcceptsComment)
            {
                await response.BodyWriter.WriteAsync(Comment);
            }
        }

        return await reading;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    private async ValueTask PushAsync(ReadOnlySequence<byte> bytes)
    {
        _output.GetSpan((int)bytes.Length);
        foreach (var segment in bytes)
        {
            observer?.Load(segment);
            for (var (rest, hasMore) = (segment, true); hasMore; _turn.EndStep())
            {
                await _turn.GoOnAsync(exchange.MayTakeLong());
                hasMore = observer?.TryStep() ?? PushStep(ref rest);
            }

            if (observer is not null)
            {
                _endingLength += exchange.Engine.Status.HasStopped ? segment.Length : 0;
                _output.Write(segment.Span);
            }
        }
    }

    /// <summary>Returns whether any bytes are left.</summary>
    private bool PushStep(ref ReadOnlyMemory<byte> rest)
    {
        var length = Math.Min(rest.Length, Turn.StepSize);
        _endingLength += exchange.Engine.Push(rest[..length], _output);
        rest = rest[length..];
        return !rest.IsEmpty;
    }

    private void EndRead(ReadResult read)
    {
        body.ExpectsMore = read.Buffer.Length >= BulkReads.SmallestBulk;
        if (_output.Length == 0)
        {
            _output.Release();
        }

        exchange.Telemetry.NoteRead(exchange.Engine.Status.IsHoldingText);
        Remaining -= read.Buffer.Length;
        _upstream.AdvanceTo(read.Buffer.End);
        if (Remaining == 0 && _endingLength == 0 && Ready > 0)
        {
            // Gemini and Perplexity send no last event, so the last byte is the one that tells the client.
            Finish();
            _endingLength = 1;
        }
        else if (read.IsCompleted)
        {
            Finish();
            exchange.IsCut = RequiresEnding && exchange.Engine.Status.LacksEnding;
            _failure = exchange.IsCut ? ExceptionDispatchInfo.Capture(new EndOfStreamException()) : null;
        }
    }

    private void Finish()
    {
        (_hasUpstreamEnded, exchange.IsCut) = (true, _failure is not null);
        exchange.Engine.Finish(_output, exchange.IsCut);
    }

    /// <summary>After its own timeout YARP writes nothing more, so the text that was held goes around it.</summary>
    private async Task SendIfTimedOutAsync(CancellationToken timeout)
    {
        if (timeout.IsCancellationRequested && Ready > 0)
        {
            await exchange.Context.Response.BodyWriter.WriteAsync(_output.Memory, CancellationToken.None);
            _output.Release();
        }
    }

    private async Task EndAsync()
    {
        await exchange.CommitAsync();
        if (_failure is not null)
        {
            // YARP answers the exception by aborting the connection, so a cut never looks like an ending.
            await Task.Delay(TimeForLastBytes);
            _failure.Throw();
        }
    }
}
