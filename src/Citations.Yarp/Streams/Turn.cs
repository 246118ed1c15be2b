using System.Runtime.CompilerServices;

namespace Citations.Yarp.Streams;

/// <summary>
/// A stream's time on a thread that others need too. Work is done in small steps. Once the steps since the stream last waited
/// have taken their share, it goes to the back of the thread pool's queue, whatever made them slow.
/// </summary>
internal sealed class Turn(TimeProvider time)
{
    /// <summary>The most bytes that the engine gets in one step.</summary>
    public const int StepSize = 8 << 10;

    private const int ReadsOnProbation = 32;

    private static readonly TimeSpan Share = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan SlowStep = TimeSpan.FromMilliseconds(50);

    private long _started = time.GetTimestamp();
    private int _probation;

    /// <summary>Says that the stream has waited, and so may be on a socket's thread again.</summary>
    public void Begin()
    {
        Renew();
        _probation = Math.Max(0, _probation - 1);
    }

    /// <summary>Called before a step.</summary>
    /// <param name="mayTakeLong">Whether the step is known to be a large one.</param>
    public Pause GoOnAsync(bool mayTakeLong)
    {
        var mustLeave = (mayTakeLong || _probation > 0) && !Thread.CurrentThread.IsThreadPoolThread;
        return new(mustLeave || time.GetElapsedTime(_started) > Share ? this : null);
    }

    /// <summary>Called after a step. One step cannot be cut short, but after a slow one the next do not start on a socket's thread.</summary>
    public void EndStep() => _probation = time.GetElapsedTime(_started) > SlowStep ? ReadsOnProbation : _probation;

    private void Renew() => _started = time.GetTimestamp();

    /// <summary>Not a task: the pool could finish one before it is awaited, and the step would then stay on the socket's thread.</summary>
    /// <param name="over">The turn that is over, or null to go straight on.</param>
    public readonly struct Pause(Turn? over) : ICriticalNotifyCompletion
    {
        public bool IsCompleted => over is null;

        public Pause GetAwaiter() => this;

        public void GetResult() => over?.Renew();

        public void OnCompleted(Action continuation) => Task.Yield().GetAwaiter().OnCompleted(continuation);

        public void UnsafeOnCompleted(Action continuation) => Task.Yield().GetAwaiter().UnsafeOnCompleted(continuation);
    }
}
