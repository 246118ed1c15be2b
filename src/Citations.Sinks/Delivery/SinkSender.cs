using Citations.Core.Records;
using Citations.Sinks.Queries;
using Citations.Sinks.Sockets;
using Microsoft.Extensions.Logging;
using Polly;

namespace Citations.Sinks.Delivery;

/// <summary>Sends to one sink until it takes or refuses what it is sent, and counts how that goes.</summary>
internal sealed class SinkSender
{
    private readonly string _name;
    private readonly ICitationSink _sink;
    private readonly ILogger _logger;
    private readonly ResiliencePipeline _resilience;
    private volatile bool _isFailing;
    private long _delivered;
    private long _failures;

    public SinkSender(string name, ICitationSink sink, DeliveryOptions options, TimeProvider time, ILogger logger)
    {
        (_name, _sink, _logger) = (name, sink, logger);
        _resilience = SinkResilience.Create(options, time, error => NoteFailure(error.Message));
    }

    public bool IsFailing => _isFailing;

    public long Delivered => Volatile.Read(ref _delivered);

    public long Failures => Volatile.Read(ref _failures);

    /// <summary>Whether the sink took the last records that it was sent. Only then does a refusal say something about a record.</summary>
    public bool HasJustTaken { get; private set; }

    /// <summary>Returns why the sink refused them, or null if it took them.</summary>
    public async Task<string?> TrySendAsync(IReadOnlyList<StoredRecord> batch, CancellationToken cancellationToken)
    {
        var records = batch.Select(stored => stored.Record).ToList();
        var refusal = await TrySendAsync(token => _sink.WriteAsync(records, token), cancellationToken);
        HasJustTaken = refusal is null;
        Interlocked.Add(ref _delivered, HasJustTaken ? batch.Count : 0);
        return refusal;
    }

    public Task<string?> TrySendAsync(IReadOnlyList<ExchangeSummary> batch, CancellationToken cancellationToken) =>
        TrySendAsync(token => ((IExchangeSink)_sink).WriteAsync(batch, token), cancellationToken);

    public void NoteFailure(string cause)
    {
        _isFailing = true;
        Interlocked.Increment(ref _failures);
        DeliveryLog.SinkFailed(_logger, _name, cause);
    }

    public void NoteSkipped(ExchangeSummary exchange, string cause)
    {
        Interlocked.Increment(ref _failures);
        DeliveryLog.ExchangeRefused(_logger, _name, exchange.Id, cause);
    }

    public void NoteUpToDate() => _isFailing = false;

    private async Task<string?> TrySendAsync(Func<CancellationToken, Task> write, CancellationToken cancellationToken)
    {
        try
        {
            // A sink that ignores its token must not hold up the timeout, or a shutdown.
            await _resilience.ExecuteAsync(token => new ValueTask(Task.Run(() => write(token), token).WaitAsync(token)), cancellationToken);
            _isFailing = false;
            return null;
        }
        catch (SinkRefusedException refusal)
        {
            return refusal.Message;
        }
        finally
        {
            // The sink's answer came on a socket's thread, and the journal is read next.
            await SocketThread.Leave();
        }
    }
}
