using Citations.Core.Dialects;
using Citations.Yarp.Requests;
using Citations.Yarp.Telemetry;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Polly.CircuitBreaker;
using Yarp.ReverseProxy.Forwarder;
using Yarp.ReverseProxy.Model;

namespace Citations.Yarp.Resilience;

/// <summary>
/// Runs YARP once for each attempt. An attempt is over when the response's headers come, not when its body ends,
/// so nothing is retried after the first byte and a long stream does not keep a breaker waiting.
/// </summary>
internal sealed class Forwarding(HttpContext context, CitedRoute route, ClusterState? cluster, RequestDelegate next)
{
    private IReadOnlyList<DestinationState> _destinations = [];
    private ReadOnlyMemory<byte>? _body;
    private TaskCompletionSource<Attempt> _answered = new();
    private Task _running = Task.CompletedTask;
    private int _attempts;

    /// <summary>The address that failover has chosen for this attempt, or null to leave the choice to YARP.</summary>
    public string? ChosenUpstream { get; private set; }

    private int Upstreams => route.Settings.Retry.Failover ? Math.Max(1, _destinations.Count) : 1;

    private bool HasAttemptsLeft => _attempts < Math.Max(route.Settings.Retry.Attempts, Upstreams);

    private bool HasUntriedUpstream => _attempts % Upstreams != 0;

    /// <summary>Forwards the request and its response. Returns the error to answer with, if no response has started.</summary>
    /// <param name="body">The body to send, or null if it is still in the request and can be sent only once.</param>
    public async Task<ProviderError?> RunAsync(ReadOnlyMemory<byte>? body)
    {
        var available = context.Features.Get<IReverseProxyFeature>()?.AvailableDestinations ?? cluster?.DestinationsState.AvailableDestinations ?? [];
        _destinations = available.Count > 1 && route.Settings.Retry.Failover ? [.. available.OrderBy(destination => destination.DestinationId, StringComparer.Ordinal)] : available;
        _body = body;
        context.Features.Set(this);
        Attempt? last = null;
        try
        {
            last = await route.Pipelines.Retry.ExecuteAsync(static (forwarding, _) => forwarding.TryAsync(), this, context.RequestAborted);
        }
        catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client has left, or the route's own deadline has passed.
        }

        await _running;
        return context.Response.HasStarted || context.HasClientLeft() ? null : last is null ? GatewayErrors.TimedOut : last.Error ?? Diagnose()?.Error;
    }

    /// <summary>Called with the upstream's headers. Returns whether the response is to be dropped, because another attempt follows.</summary>
    public bool DropsResponse(HttpResponseMessage response)
    {
        var attempt = response.IsSuccessStatusCode || route.Settings.Retry.Statuses.Count == 0 ? Attempt.Answered : Judge(response);
        _answered.TrySetResult(attempt);
        return attempt.RetryReason is not null;
    }

    private Attempt Judge(HttpResponseMessage response)
    {
        var (retry, status) = (route.Settings.Retry, (int)response.StatusCode);
        var isRetryable = status >= 400 && (RetryHeaders.ShouldRetry(response) ?? retry.Statuses.Contains(status));
        var canResend = _body is not null || context.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody == false;
        var pause = HasUntriedUpstream ? TimeSpan.Zero : RetryHeaders.RetryAfter(response, route.Services.Time.GetUtcNow());

        // A 429 is about one caller's quota, and must not close the route for the others.
        return new(BlamesUpstream: isRetryable && status >= 500, RetryReason: isRetryable && canResend && HasAttemptsLeft && !(pause > retry.MaxDelay) ? "status" : null, Pause: pause);
    }

    private async ValueTask<Attempt> TryAsync()
    {
        if (_attempts > 0)
        {
            await _running;
            context.Response.Clear();
            context.Features.Set<IForwarderErrorFeature>(null);
        }

        var upstream = _destinations.Count == Upstreams ? _destinations[_attempts % Upstreams] : null;
        _attempts++;
        ChosenUpstream = Upstreams > 1 ? upstream?.Model.Config.Address : null;
        context.Features.Get<IReverseProxyFeature>()?.AvailableDestinations = upstream ?? _destinations;
        Attempt attempt;
        try
        {
            attempt = await route.Pipelines.BreakerFor(upstream?.Model.Config.Address).ExecuteAsync(static (forwarding, _) => forwarding.SendAsync(), this);
        }
        catch (BrokenCircuitException)
        {
            attempt = new(GatewayErrors.BreakerOpen, RetryReason: HasUntriedUpstream && HasAttemptsLeft ? "circuit_open" : null, Pause: TimeSpan.Zero);
        }

        if (attempt.RetryReason is { } reason)
        {
            route.Metrics.CountRetry(reason);
        }

        return attempt;
    }

    private async ValueTask<Attempt> SendAsync()
    {
        if (_body is { } body)
        {
            context.Request.Body = new ReplayStream(body, Stream.Null);
            context.Request.ContentLength = context.Request.ContentLength is null ? null : body.Length;
        }

        _answered = new();
        _running = next(context);
        await Task.WhenAny(_answered.Task, _running);
        return _answered.Task.IsCompleted ? await _answered.Task : Diagnose() ?? Attempt.Answered;
    }

    /// <summary>What YARP's error, if there is one, means for the client and for the upstream.</summary>
    private Attempt? Diagnose()
    {
        if (context.GetForwarderErrorFeature() is not { } failure || context.HasClientLeft())
        {
            return null;
        }

        var causes = Failures.Causes(failure.Exception).ToList();
        if (causes.OfType<BadHttpRequestException>().FirstOrDefault() is { } bad)
        {
            return new(bad.StatusCode == StatusCodes.Status413PayloadTooLarge ? GatewayErrors.TooLarge : GatewayErrors.BadBody);
        }

        Log.UpstreamFailed(route.Services.Logger, route.Name, failure.Error, string.Join(" < ", causes.Select(Failures.Describe)));
        if (failure.Error is ForwarderError.Request or ForwarderError.RequestTimedOut && causes.Exists(Failures.IsFailureToConnect))
        {
            return new(GatewayErrors.Unreachable, BlamesUpstream: true, HasAttemptsLeft ? "connect" : null, HasUntriedUpstream ? TimeSpan.Zero : null);
        }

        var isTimeout = failure.Error is ForwarderError.RequestTimedOut or ForwarderError.ResponseBodyCanceled || context.RequestAborted.IsCancellationRequested;
        return new(isTimeout ? GatewayErrors.TimedOut : GatewayErrors.BrokeOff, BlamesUpstream: failure.Error is ForwarderError.Request or ForwarderError.RequestTimedOut);
    }
}
