using Citations.Yarp.Settings;
using Polly;

namespace Citations.Yarp.Resilience;

/// <summary>
/// One upstream's circuit breaker. Polly counts the outcomes, but attempts do not run inside it: there one slow probe
/// would keep a healthy upstream closed for minutes, and a client that left would count as a success.
/// </summary>
internal sealed class UpstreamBreaker
{
    private readonly Lock _gate = new();
    private readonly ResiliencePipeline<bool> _outcomes;
    private readonly TimeProvider _time;
    private readonly TimeSpan _pause;
    private long? _pausedAt;
    private volatile bool _wasLastOnlySlow;

    public UpstreamBreaker(BreakerSettings settings, TimeProvider time, Action onOpened)
    {
        (_time, _pause) = (time, settings.Pause);
        _outcomes = new ResiliencePipelineBuilder<bool> { TimeProvider = time }
            .AddCircuitBreaker(new()
            {
                ShouldHandle = hasFailed => new(hasFailed.Outcome.Result),
                MinimumThroughput = settings.Requests,
                FailureRatio = settings.Percent / 100.0,
                SamplingDuration = settings.Window,
                BreakDuration = settings.Pause,
                OnOpened = _ =>
                {
                    onOpened();
                    return SetPause(time.GetTimestamp());
                },
                OnClosed = _ => SetPause(null),
            })
            .Build();
    }

    public bool IsOpen
    {
        get
        {
            lock (_gate)
            {
                return _pausedAt is not null;
            }
        }
    }

    /// <summary>While it is open, one attempt is let through after each pause.</summary>
    /// <param name="isLastResort">Whether no other upstream is left. Timeouts, which a caller can cause, then keep no one out.</param>
    public bool TryEnter(bool isLastResort)
    {
        lock (_gate)
        {
            if (_pausedAt is not { } pausedAt || (isLastResort && _wasLastOnlySlow))
            {
                return true;
            }

            var isDue = _time.GetElapsedTime(pausedAt) >= _pause;
            _pausedAt = isDue ? _time.GetTimestamp() : pausedAt;
            return isDue;
        }
    }

    public async ValueTask ReportAsync(Evidence evidence)
    {
        var hasFailed = evidence != Evidence.Works;
        _wasLastOnlySlow = hasFailed ? evidence == Evidence.Slow : _wasLastOnlySlow;
        var context = ResilienceContextPool.Shared.Get();
        await _outcomes.ExecuteOutcomeAsync(static (_, failed) => Outcome.FromResultAsValueTask(failed), context, hasFailed);
        ResilienceContextPool.Shared.Return(context);
    }

    private ValueTask SetPause(long? startedAt)
    {
        lock (_gate)
        {
            _pausedAt = startedAt;
            return default;
        }
    }
}
