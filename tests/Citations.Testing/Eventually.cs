using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Citations.Testing;

/// <summary>Waits for a condition. The deadline only turns a hang into a failure; it measures nothing.</summary>
public static class Eventually
{
    public static TimeSpan Deadline { get; } = TimeSpan.FromSeconds(60);

    public static Task True(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        True(() => Task.FromResult(condition()), what);

    public static async Task True(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        var started = Stopwatch.GetTimestamp();
        while (!await condition())
        {
            if (Stopwatch.GetElapsedTime(started) > Deadline)
            {
                throw new TimeoutException($"Never came true: {what}");
            }

            await Task.Delay(10);
        }
    }
}
