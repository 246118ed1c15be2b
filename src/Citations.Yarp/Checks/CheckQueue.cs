using System.Collections.Concurrent;

namespace Citations.Yarp.Checks;

/// <summary>Runs slow checks one at a time, on a thread of their own, so that no PDF can take more than one core from the streams.</summary>
internal sealed class CheckQueue : IDisposable
{
    private const int Capacity = 10_000;

    // PDF objects nest, and PdfPig reads them by recursion.
    private const int StackSize = 16 << 20;

    private readonly BlockingCollection<Action> _work = new(Capacity);
    private readonly Lazy<Thread> _thread;

    public CheckQueue() => _thread = new(() =>
    {
        var thread = new Thread(Run, StackSize) { Name = "checks", IsBackground = true };
        thread.UnsafeStart();
        return thread;
    });

    public bool TryAdd(Action check) => _thread.Value.IsAlive && !_work.IsAddingCompleted && _work.TryAdd(check);

    public void Dispose() => _work.CompleteAdding();

    private void Run()
    {
        foreach (var check in _work.GetConsumingEnumerable())
        {
            check();
        }
    }
}
