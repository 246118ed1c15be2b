using System.Text;
using Citations.Core.Dialects;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp;

/// <summary>The gateway's own errors. They are written in the provider's shape, so that SDKs raise the exception that their users expect.</summary>
internal static class GatewayErrors
{
    public static ProviderError BadPath { get; } = new(400, "bad_path", "The gateway does not forward a path with a \".\" or \"..\" segment, however it is encoded.");

    public static ProviderError BadBody { get; } = new(400, "bad_body", "The request's body could not be read to its end.");

    public static ProviderError TooLarge { get; } = new(413, "request_too_large", "The request is larger than the gateway allows on this route.");

    public static ProviderError TooManyStreams { get; } = new(429, "too_many_streams", "The gateway has as many open streams as this route allows. Try again shortly.");

    public static ProviderError OutOfMemory { get; } = new(429, "memory_cap", "The gateway has no memory free to prepare this request. Try again shortly.");

    public static ProviderError Unreachable { get; } = new(502, "upstream_unreachable", "The gateway could not connect to the provider. The request was not sent.");

    public static ProviderError BreakerOpen { get; } = new(502, "circuit_open", "The provider keeps failing, so the gateway is pausing its requests. The request was not sent.");

    public static ProviderError BrokeOff { get; } = new(502, "upstream_failed", "The connection to the provider broke before it answered.");

    public static ProviderError TimedOut { get; } = new(504, "upstream_timeout", "The provider did not answer within the route's timeout.");

    public static Task WriteAsync(HttpContext context, CitedRoute route, ProviderError error)
    {
        route.Metrics.CountError(error.Code);
        var dialect = DialectRegistry.For(route.Settings.Options.Dialect, context.Request.Path.Value);
        var body = Encoding.UTF8.GetBytes(dialect?.WriteError(error) ?? error.ToOpenAIJson());
        var response = context.Response;
        (response.StatusCode, response.ContentType, response.ContentLength) = (error.Status, "application/json", body.Length);

        // Only OpenAI's shape has a place for the code.
        response.Headers[CitationHeaders.Error] = error.Code;
        response.Headers.RetryAfter = error.Status == StatusCodes.Status429TooManyRequests ? "1" : null;
        return response.Body.WriteAsync(body).AsTask();
    }
}
