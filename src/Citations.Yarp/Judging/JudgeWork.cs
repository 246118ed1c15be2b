using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;

namespace Citations.Yarp.Judging;

/// <summary>The questions that all routes' judges have open. When the app stops they get a moment, and then their records go as they are.</summary>
internal sealed class JudgeWork(TimeProvider time) : IHostedService, IDisposable
{
    private static readonly TimeSpan LongestWaitAtStop = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<Task, bool> _open = [];
    private readonly CancellationTokenSource _stopping = new();
    private readonly Lazy<HttpClient> _client = new(JudgeEndpoint.CreateClient);

    public HttpClient Client => _client.Value;

    public void Start(Func<CancellationToken, Task> work)
    {
        var task = work(_stopping.Token);
        _open[task] = true;
        task.ContinueWith(done => _open.TryRemove(done, out _), TaskScheduler.Default);
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await Task.WhenAll(_open.Keys)
            .WaitAsync(LongestWaitAtStop, time, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _stopping.CancelAsync();
        await Task.WhenAll(_open.Keys).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // A late exchange may still ask for the token, so its source is only cancelled.
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "CA2213", Justification = "A token source without a timer holds nothing.")]
    public void Dispose()
    {
        _stopping.Cancel();
        (_client.IsValueCreated ? Client : null)?.Dispose();
    }
}
