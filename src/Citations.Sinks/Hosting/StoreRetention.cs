using Citations.Sinks.Delivery;
using Citations.Sinks.Queries;
using Microsoft.Extensions.Logging;

namespace Citations.Sinks.Hosting;

/// <summary>Erases a sink's records as they expire. Every replica may do so.</summary>
internal sealed class StoreRetention : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;
    private volatile bool _isFailing;

    public StoreRetention(string sink, CitationStore store, TimeSpan retention, TimeProvider time, ILogger logger) => _running = Task.Run(async () =>
    {
        while (!_stop.IsCancellationRequested)
        {
            try
            {
                await Task.Delay(Interval, time, _stop.Token);
                await store.EraseAsync(new() { Until = time.GetUtcNow() - retention }, _stop.Token);
                _isFailing = false;
            }
            catch (Exception error)
            {
                if (!_isFailing && !_stop.IsCancellationRequested)
                {
                    DeliveryLog.PruningFailed(logger, sink, error.Message);
                }

                _isFailing = true;
            }
        }
    });

    public bool IsFailing => _isFailing;

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        _stop.Dispose();
    }
}
