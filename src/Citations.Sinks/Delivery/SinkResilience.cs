using Polly;
using Polly.CircuitBreaker;

namespace Citations.Sinks.Delivery;

/// <summary>Tries a batch until it is stored or refused: with backoff and jitter, a timeout on each attempt, and a breaker for a sink that is down.</summary>
internal static class SinkResilience
{
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(1);
    private static readonly TimeSpan ShortestBreak = TimeSpan.FromMilliseconds(500);

    public static ResiliencePipeline Create(DeliveryOptions options, TimeProvider time, Action<Exception> onFailure) => new ResiliencePipelineBuilder { TimeProvider = time }
        .AddRetry(new()
        {
            ShouldHandle = attempt => new(attempt.Outcome.Exception is not (null or SinkRefusedException) && !attempt.Context.CancellationToken.IsCancellationRequested),
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            Delay = TimeSpan.FromTicks(Math.Min(TimeSpan.FromMilliseconds(200).Ticks, options.MaxBackoff.Ticks)),
            MaxDelay = options.MaxBackoff,
            DelayGenerator = attempt => new(attempt.Outcome.Exception switch
            {
                SinkBusyException { RetryAfter.Ticks: > 0 } busy => busy.RetryAfter < LongestRetryAfter ? busy.RetryAfter : LongestRetryAfter,
                BrokenCircuitException broken => broken.RetryAfter,
                _ => null,
            }),
            OnRetry = attempt =>
            {
                if (attempt.Outcome.Exception is { } error and not BrokenCircuitException)
                {
                    onFailure(error);
                }

                return default;
            },
        })
        .AddCircuitBreaker(new()
        {
            // A sink that refuses a record, or says when to come back, is alive.
            ShouldHandle = attempt => new(attempt.Outcome.Exception is not (null or SinkRefusedException or SinkBusyException or OperationCanceledException)),
            FailureRatio = 0.9,
            MinimumThroughput = 6,
            SamplingDuration = TimeSpan.FromMinutes(1),
            BreakDuration = options.MaxBackoff / 3 > ShortestBreak ? options.MaxBackoff / 3 : ShortestBreak,
        })
        .AddTimeout(options.Timeout < TimeSpan.FromMilliseconds(10) ? TimeSpan.FromMilliseconds(10) : options.Timeout)
        .Build();
}
