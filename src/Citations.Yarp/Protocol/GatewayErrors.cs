using Citations.Core;
using Citations.Core.Hosting;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Protocol;

/// <summary>The gateway's own errors.</summary>
internal static class GatewayErrors
{
    public static ProviderError BadPath { get; } =
        new(400, "bad_path", "The gateway does not forward a path with a \".\" or \"..\" segment, however it is encoded.");

    public static ProviderError BadBody { get; } =
        new(400, "bad_body", "The request's body could not be read to its end.");

    public static ProviderError TooLarge { get; } =
        new(413, "request_too_large", "The request is larger than the gateway allows on this route.");

    public static ProviderError TooManyStreams { get; } =
        new(429, "too_many_streams", "The gateway has as many open streams as this route allows. Try again shortly.");

    public static ProviderError Unsendable { get; } =
        new(400, "bad_request", "The request cannot be sent on as it is. Its headers may be too large, or have characters that are not allowed.");

    public static ProviderError Unreachable { get; } =
        new(502, "upstream_unreachable", "The gateway could not connect to the provider. The request was not sent.");

    public static ProviderError BreakerOpen { get; } =
        new(502, "circuit_open", "The provider keeps failing, so the gateway is pausing its requests. The request was not sent.");

    public static ProviderError BrokeOff { get; } =
        new(502, "upstream_failed", "The connection to the provider broke before it answered.");

    public static ProviderError TimedOut { get; } =
        new(504, "upstream_timeout", "The provider did not answer within the route's timeout.");

    /// <summary>The error for a request whose body has to be kept, and could not be.</summary>
    public static ProviderError ForUnread(UnreadReason? reason) => reason == UnreadReason.MemoryCap ? ProviderError.OutOfMemory : TooLarge;

    /// <summary>The error for a request whose body could not be read.</summary>
    public static ProviderError ForBody(Exception error) =>
        error is BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } ? TooLarge : BadBody;
}
