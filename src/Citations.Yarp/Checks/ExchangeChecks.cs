using Citations.Core.Hosting;

namespace Citations.Yarp.Checks;

/// <summary>One exchange's slow checks. Each record goes out exactly once: with its verdict, or as <c>unchecked</c> if that comes too late.</summary>
internal sealed class ExchangeChecks(CheckQueue queue, Action<CheckedRecord> onRecord) : IDisposable
{
    private readonly HashSet<PendingRecord> _running = [];
    private readonly CancellationTokenSource _abandoned = new();
    private TaskCompletionSource? _allDone;
    private Task _last = Task.CompletedTask;

    public void Start(PendingRecord pending)
    {
        lock (_running)
        {
            _running.Add(pending);
        }

        var abandoned = _abandoned.Token;
        void Run() => Finish(pending, abandoned.IsCancellationRequested ? pending.Unchecked : pending.Run(abandoned));
        if (!pending.ReadsPdf)
        {
            // One after another, so that they keep their order, and wait for no other exchange's.
            _last = _last.ContinueWith(
                _ => Run(), CancellationToken.None, TaskContinuationOptions.PreferFairness, TaskScheduler.Default);
        }
        else if (!queue.TryAdd(Run))
        {
            Finish(pending, pending.Unchecked);
        }
    }

    /// <summary>Waits a short time for the checks, and then gives up on the rest.</summary>
    public async Task SettleAsync(TimeProvider time)
    {
        Task allDone;
        lock (_running)
        {
            allDone = _running.Count == 0 ? Task.CompletedTask : (_allDone ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }

        await allDone.WaitAsync(PendingRecord.LongestWait, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_running)
        {
            var inOrder = _running.OrderBy(pending => pending.Unchecked.Record.CreatedAt).ToList();
            inOrder.ForEach(pending => Finish(pending, pending.Unchecked));
        }

        await _abandoned.CancelAsync();
    }

    public void Dispose() => _abandoned.Dispose();

    private void Finish(PendingRecord pending, CheckedRecord record)
    {
        lock (_running)
        {
            if (_running.Remove(pending))
            {
                onRecord(record);
            }

            if (_running.Count == 0)
            {
                _allDone?.TrySetResult();
            }
        }
    }
}
