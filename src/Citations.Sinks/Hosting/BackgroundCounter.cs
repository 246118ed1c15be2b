using Citations.Sinks.Answers;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Hosting;

/// <summary>Counts new exchanges as they come, so that a query finds few left to count. With a backlog it takes about half of a core.</summary>
internal sealed class BackgroundCounter : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;

    public BackgroundCounter(Func<CitationStore> store, TimeProvider time) => _running = Task.Run(async () =>
    {
        while (!_stop.IsCancellationRequested)
        {
            // Trouble with the store is reported where records are written to it.
            await CountAfterPauseAsync(store, time).WaitAsync(_stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    });

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        _stop.Dispose();
    }

    private async Task CountAfterPauseAsync(Func<CitationStore> store, TimeProvider time)
    {
        var stopping = _stop.Token;
        await Task.Delay(Interval, time, stopping);
        await store().CountAsync(Interval, stopping);
    }
}
