using Citations.Sinks.Journal;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Citations.Sinks.Delivery;

/// <summary>Carries a journal's records to one sink. Each sink has its own cursor, so a slow one delays only itself.</summary>
public sealed class SinkDelivery : IAsyncDisposable
{
    private const int BatchSize = 500;

    private readonly SqliteJournal _journal;
    private readonly string _name;
    private readonly ICitationSink _sink;
    private readonly Outbox _outbox;
    private readonly ILogger _logger;
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _draining = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task _running;

    /// <summary>Starts delivering, from where the sink of this name stopped.</summary>
    public SinkDelivery(SqliteJournal journal, string name, ICitationSink sink, ILogger<SinkDelivery>? logger = null)
    {
        (_journal, _name, _sink, _outbox, _logger) = (journal, name, sink, new(journal, name), logger ?? (ILogger)NullLogger.Instance);
        _outbox.Open();
        _running = Task.Run(DeliverAsync);
    }

    /// <summary>Delivers what the journal holds and stops, or stops when told to. What is left stays in the journal.</summary>
    public async Task DrainAsync(CancellationToken cancellationToken)
    {
        await _journal.FlushAsync();
        _draining.TrySetResult();
        await _running.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Stops at once.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private async Task DeliverAsync()
    {
        while (!_stop.IsCancellationRequested)
        {
            var (committed, isDraining) = (_journal.Committed.Next, _draining.Task.IsCompleted);
            try
            {
                if (_outbox.ReadNext(BatchSize) is { } batch)
                {
                    await _sink.WriteAsync([.. batch.Records.Select(stored => stored.Record)], _stop.Token);
                    await _outbox.AdvanceAsync(batch.Position);
                }
                else if (isDraining)
                {
                    return;
                }
                else
                {
                    await Task.WhenAny(committed, _draining.Task).WaitAsync(_stop.Token);
                }
            }
            catch (Exception error) when (!_stop.IsCancellationRequested)
            {
                Log.SinkFailed(_logger, _name, error.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), _stop.Token);
            }
        }
    }
}
