using System.Diagnostics;

namespace Citations.Benchmarks.Proxies;

/// <summary>Wakes streams to the millisecond. <see cref="Task.Delay(int)"/> is coarser, and lets streams drift into bunches of any size.</summary>
internal static class Metronome
{
    private static readonly Stopwatch Clock = Stopwatch.StartNew();
    private static readonly PriorityQueue<TaskCompletionSource, long> Waiting = new();

    static Metronome() => new Thread(Tick) { IsBackground = true }.Start();

    /// <summary>Completes the next time that the clock, in milliseconds, is the phase past a multiple of the period.</summary>
    public static Task NextBeatAsync(int period, int phase)
    {
        var beat = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (Waiting)
        {
            var now = Clock.ElapsedMilliseconds;
            Waiting.Enqueue(beat, now + period - (now + period - phase % period) % period);
        }

        return beat.Task;
    }

    private static void Tick()
    {
        for (; ; Thread.Sleep(1))
        {
            lock (Waiting)
            {
                while (Waiting.TryPeek(out _, out var due) && due <= Clock.ElapsedMilliseconds)
                {
                    Waiting.Dequeue().SetResult();
                }
            }
        }
    }
}
