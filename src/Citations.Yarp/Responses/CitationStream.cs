using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Citations.Core.Text;

namespace Citations.Yarp.Responses;

/// <summary>
/// The response body as YARP reads it: upstream bytes go through the engine, and what comes out is the client's.
/// It reads only when YARP asks, so a slow client slows the upstream, and it holds no buffer while it waits.
/// </summary>
internal sealed class CitationStream(Stream body, ProxiedExchange exchange, CompressedObserver? observer) : ReadOnlyStream
{
    private static readonly StreamPipeReaderOptions PipeOptions = new(bufferSize: 32 << 10, useZeroByteReads: true);

    // Aborting a connection throws away whatever has not reached its socket yet.
    private static readonly TimeSpan TimeForLastBytes = TimeSpan.FromMilliseconds(100);

    private readonly PipeReader _upstream = PipeReader.Create(body, PipeOptions);
    private readonly PooledBuffer<byte> _output = new();
    private int _sent;
    private int _endingLength;
    private bool _hasUpstreamEnded;
    private ExceptionDispatchInfo? _failure;

    /// <summary>Whether a body that stops before its answer does is a failure, even if the upstream closed cleanly.</summary>
    public bool RequiresEnding { get; init; }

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
                if (!reading.IsCompleted && !exchange.Context.Response.HasStarted)
                {
                    // YARP would hold the headers until the first byte, which a reasoning model can take minutes to send.
                    await exchange.Context.Response.BodyWriter.FlushAsync(CancellationToken.None);
                }

                Read(await reading);
            }
            catch (Exception failure) when (!exchange.Context.RequestAborted.IsCancellationRequested)
            {
                _failure = ExceptionDispatchInfo.Capture(failure);
                Finish();
            }
        }

        return Take(buffer.Span);
    }

    private void Read(ReadResult read)
    {
        foreach (var segment in read.Buffer)
        {
            if (observer is null)
            {
                _endingLength += exchange.Engine.Push(segment, _output);
            }
            else
            {
                _endingLength += observer.Observe(segment) ? segment.Length : 0;
                _output.Write(segment.Span);
            }
        }

        _upstream.AdvanceTo(read.Buffer.End);
        if (read.IsCompleted)
        {
            _failure = RequiresEnding && !exchange.Engine.HasStopped && !exchange.Engine.IsComplete ? ExceptionDispatchInfo.Capture(new EndOfStreamException()) : null;
            Finish();
        }
    }

    private void Finish()
    {
        _hasUpstreamEnded = true;
        exchange.Engine.Finish(_output);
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
