using Citations.Yarp.Protocol;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Yarp.ReverseProxy.Forwarder;

namespace Citations.Yarp.Resilience;

/// <summary>Says whose fault an attempt without an answer is. One breaker serves every caller, so an unusual request never counts.</summary>
internal static class Diagnosis
{
    // Servers hang up on requests past their own limits, which start at about these sizes.
    private const int LargestOrdinaryBody = 256 << 10;
    private const int LargestOrdinaryHead = 8 << 10;

    public static Attempt RefusedUnprocessed { get; } = new(GatewayErrors.Unreachable);

    /// <param name="failure">YARP's error.</param>
    /// <param name="context">The request.</param>
    /// <param name="body">Its body, if that was kept.</param>
    /// <param name="hasFallback">Whether another upstream would take the traffic.</param>
    public static Attempt Of(IForwarderErrorFeature failure, HttpContext context, ReadOnlyMemory<byte>? body, bool hasFallback)
    {
        var causes = Failures.Causes(failure.Exception).ToList();
        if (causes.OfType<BadHttpRequestException>().FirstOrDefault() is { } bad)
        {
            return new(GatewayErrors.ForBody(bad));
        }

        if (causes.Exists(Failures.IsRefusalUnprocessed))
        {
            return body is null ? new(GatewayErrors.BrokeOff) : RefusedUnprocessed;
        }

        var hadNoAnswer = failure.Error is ForwarderError.Request or ForwarderError.RequestTimedOut;
        if (hadNoAnswer && causes.Exists(Failures.IsFailureToConnect))
        {
            return new(GatewayErrors.Unreachable, Evidence.Fails);
        }

        if (failure.Error is ForwarderError.Request or ForwarderError.RequestCreation && !causes.Exists(Failures.IsFromUpstream))
        {
            return new(GatewayErrors.Unsendable);
        }

        var isTimeout = failure.Error is ForwarderError.RequestTimedOut or ForwarderError.ResponseBodyCanceled
            || context.RequestAborted.IsCancellationRequested;

        // A long answer times out as a hung upstream does. That may move traffic to the next upstream, but never stops it.
        var isSuspect = hadNoAnswer && (hasFallback || !isTimeout);
        var blames = isSuspect && IsOrdinary(context.Request, body) && !causes.Exists(Failures.IsMalformedForPeer);
        var (error, evidence) = isTimeout ? (GatewayErrors.TimedOut, Evidence.Slow) : (GatewayErrors.BrokeOff, Evidence.Fails);
        return new(error, blames ? evidence : Evidence.None);
    }

    /// <summary>Whether a working upstream has no reason to fail on it. A body that is streamed goes at its caller's pace.</summary>
    public static bool IsOrdinary(HttpRequest request, ReadOnlyMemory<byte>? body)
    {
        var headers = request.Headers.Select(header => $"{header.Key}: {header.Value}").ToList();
        var headLength = headers.Sum(header => header.Length) + $"{request.Path}{request.QueryString}".Length;
        var isSmall = (body?.Length ?? 0) <= LargestOrdinaryBody && headLength <= LargestOrdinaryHead;
        return isSmall && !IsStreamed(request, body) && headers.TrueForAll(IsPrintable);
    }

    /// <summary>Whether the request has a body that was not kept, and so can be sent only once.</summary>
    public static bool IsStreamed(HttpRequest request, ReadOnlyMemory<byte>? body) =>
        body is null && request.HttpContext.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody != false;

    private static bool IsPrintable(string header) => !header.AsSpan().ContainsAnyExceptInRange(' ', '~');
}
