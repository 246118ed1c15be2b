using Citations.Core.Hosting;
using Citations.Yarp.Exchanges;
using Citations.Yarp.Protocol;
using Citations.Yarp.Resilience;
using Citations.Yarp.Routes;
using Citations.Yarp.Signing;
using Citations.Yarp.Streams;
using Citations.Yarp.Telemetry;
using Microsoft.AspNetCore.Http;
using Yarp.ReverseProxy.Forwarder;
using Yarp.ReverseProxy.Model;

namespace Citations.Yarp.Pipeline;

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
    private DateTimeOffset?[] _retryAfter = [];
    private DroppedResponse? _dropped;
    private bool _hasDroppedResponse;
    private int _attempts;

    /// <summary>The address that failover has chosen for this attempt, or null to leave the choice to YARP.</summary>
    public string? ChosenUpstream { get; private set; }

    /// <summary>Set once the caller has shown that it holds the route's AWS keys.</summary>
    public UpstreamSigner? Signer { get; set; }

    private int Upstreams => route.Settings.Retry.Failover ? Math.Max(1, _destinations.Count) : 1;

    private bool HasAttemptsLeft => _attempts < Math.Max(route.Settings.Retry.Attempts, Upstreams);

    private bool HasUntriedUpstream => _attempts % Upstreams != 0;

    /// <summary>Whether they all came before the current attempt.</summary>
    private bool HasTriedEachUpstream => _attempts > Upstreams;

    private DateTimeOffset Now => route.Services.Time.GetUtcNow();

    /// <summary>Forwards the request and its response. Returns the error to answer with, if no response has started.</summary>
    /// <param name="body">The body to send, or null if it is still in the request and can be sent only once.</param>
    public async Task<ProviderError?> RunAsync(ReadOnlyMemory<byte>? body)
    {
        var available = context.Features.Get<IReverseProxyFeature>()?.AvailableDestinations ?? cluster?.DestinationsState.AvailableDestinations ?? [];
        var hasOrder = available.Count > 1 && route.Settings.Retry.Failover;
        _destinations = hasOrder ? [.. available.OrderBy(destination => destination.DestinationId, StringComparer.Ordinal)] : available;
        (_body, _retryAfter) = (body, new DateTimeOffset?[Upstreams]);
        Signer?.Cover(body.GetValueOrDefault().Span);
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
        if (context.Response.HasStarted || context.HasClientLeft())
        {
            LogBrokenResponse();
            return null;
        }

        if (last is { WasNotSent: true } && _hasDroppedResponse)
        {
            // An earlier attempt did reach the provider, so "not sent" would be untrue.
            await (_dropped?.SendAsync(context.Response) ?? Task.CompletedTask);
            return _dropped is null ? GatewayErrors.BrokeOff : null;
        }

        return last is null ? GatewayErrors.TimedOut : last.Error ?? Diagnose()?.Error;
    }

    /// <summary>Called with the upstream's headers. Returns whether the response is to be dropped, because another attempt follows.</summary>
    public async ValueTask<bool> DropsResponseAsync(HttpResponseMessage response)
    {
        var attempt = response.IsSuccessStatusCode || route.Settings.Retry.Statuses.Count == 0 ? Attempt.Answered : Judge(response);
        if (attempt.RetryReason is not null)
        {
            (_hasDroppedResponse, _dropped) = (true, await DroppedResponse.KeepAsync(response, context.Response) ?? _dropped);
        }

        _answered.TrySetResult(attempt);
        return attempt.RetryReason is not null;
    }

    private Attempt Judge(HttpResponseMessage response)
    {
        var status = (int)response.StatusCode;
        var isRetryable = status >= 400 && (RetryHeaders.ShouldRetry(response) ?? route.Settings.Retry.Statuses.Contains(status));
        var canResend = !Diagnosis.IsStreamed(context.Request, _body);

        // One reading of the clock, or a pause just over the limit would shrink to fit it.
        var now = Now;
        _retryAfter[(_attempts - 1) % Upstreams] = now + RetryHeaders.RetryAfter(response, now);

        // A 429 is about one caller's quota, and must not close the route for the others.
        var hasFailed = isRetryable && status >= 500;
        var isToBlame = hasFailed && Diagnosis.IsOrdinary(context.Request, _body);
        var attempt = hasFailed ? new(Evidence: isToBlame ? Evidence.Fails : Evidence.None) : Attempt.Answered;
        return isRetryable && canResend ? Retrying(attempt, "status", now) : attempt;
    }

    /// <summary>Adds another try, if one is left and the next upstream has not asked for too long a pause.</summary>
    private Attempt Retrying(Attempt attempt, string reason, DateTimeOffset now)
    {
        var pause = _retryAfter[_attempts % Upstreams] - now ?? (HasUntriedUpstream ? TimeSpan.Zero : (TimeSpan?)null);
        var canRetry = HasAttemptsLeft && !(pause > route.Settings.Retry.MaxDelay);
        return canRetry ? attempt with { RetryReason = reason, Pause = pause < TimeSpan.Zero ? TimeSpan.Zero : pause } : attempt;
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
        var breaker = BreakerOf(upstream);
        var mayEnter = breaker is not { IsOpen: true } || breaker.TryEnter(IsLastResort());
        var attempt = mayEnter ? await SendAsync() : SkipPausedUpstream();

        // One request's retries are not further evidence, or a few requests that a server fails on would close it for all.
        var isRepeat = attempt is { Evidence: Evidence.Fails, Error: null } && HasTriedEachUpstream;
        if (breaker is not null && attempt.Evidence != Evidence.None && !isRepeat)
        {
            await breaker.ReportAsync(attempt.Evidence);
        }

        if (attempt.RetryReason is { } reason)
        {
            route.Metrics.CountRetry(reason);
        }

        return attempt;
    }

    private UpstreamBreaker? BreakerOf(DestinationState? upstream) => route.Pipelines.BreakerFor(upstream?.Model.Config.Address);

    /// <summary>Another upstream's refusal is a better answer than a likely timeout.</summary>
    private bool IsLastResort() =>
        !_hasDroppedResponse && (HasTriedEachUpstream || _destinations.All(upstream => BreakerOf(upstream) is { IsOpen: true }));

    private Attempt SkipPausedUpstream() =>
        HasUntriedUpstream ? Retrying(new(GatewayErrors.BreakerOpen), "circuit_open", Now) : new(GatewayErrors.BreakerOpen);

    private async ValueTask<Attempt> SendAsync()
    {
        if (_body is { } body)
        {
            Action? onSent = context.Features.Get<ProxiedExchange>() is { } exchange ? exchange.UseWaitForAnswer : null;
            context.Request.Body = new ReplayStream(body, Stream.Null, onSent);
            context.Request.ContentLength = context.Request.ContentLength is null ? null : body.Length;
        }

        _answered = new();
        _running = next(context);
        await Task.WhenAny(_answered.Task, _running);
        return _answered.Task.IsCompleted ? await _answered.Task : Diagnose() ?? Attempt.Abandoned;
    }

    private void LogBrokenResponse()
    {
        // YARP has aborted the client's connection by now, so only its error says which side broke off.
        var (failure, exchange) = (context.GetForwarderErrorFeature(), context.Features.Get<ProxiedExchange>());
        if (failure is not null && (failure.Error == ForwarderError.ResponseBodyDestination || exchange is { IsCut: true }))
        {
            Log.ResponseBroke(route.Services.Logger, exchange?.Id, route.Name, failure.Error, Failures.DescribeAll(failure.Exception));
        }
    }

    /// <summary>What YARP's error, if there is one, means for the client and for the upstream.</summary>
    private Attempt? Diagnose()
    {
        if (context.GetForwarderErrorFeature() is not { } failure || context.HasClientLeft())
        {
            return null;
        }

        var attempt = Diagnosis.Of(failure, context, _body, hasFallback: HasUntriedUpstream);
        if (attempt.Error?.Status >= StatusCodes.Status500InternalServerError && attempt != Diagnosis.RefusedUnprocessed)
        {
            Log.UpstreamFailed(route.Services.Logger, route.Name, failure.Error, Failures.DescribeAll(failure.Exception));
        }

        return attempt.WasNotSent ? Retrying(attempt, "connect", Now) : attempt;
    }
}
