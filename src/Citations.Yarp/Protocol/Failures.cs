using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Timeouts;

namespace Citations.Yarp.Protocol;

/// <summary>Tells one way of failing from another.</summary>
internal static class Failures
{
    private const int Http2ProtocolError = 1;

    /// <summary>A YARP route's <c>Timeout</c> cancels the same token as a client that hangs up.</summary>
    public static bool HasClientLeft(this HttpContext context) =>
        context.RequestAborted.IsCancellationRequested
        && context.Features.Get<IHttpRequestTimeoutFeature>() is not { RequestTimeoutToken.IsCancellationRequested: true };

    public static IEnumerable<Exception> Causes(Exception? error) =>
        error is null ? [] : (error is AggregateException several ? several.InnerExceptions.SelectMany(Causes) : Causes(error.InnerException)).Prepend(error);

    // A TimeoutException is the handler's ConnectTimeout. YARP's own timeout is a plain cancellation.
    public static bool IsFailureToConnect(Exception error) => error is TimeoutException or HttpRequestException
    {
        HttpRequestError: HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError
            or HttpRequestError.SecureConnectionError or HttpRequestError.ProxyTunnelError,
    };

    /// <summary>When HTTP/2 refuses a request unprocessed, the handler tries again by itself, and finds that YARP's body can be read only once.</summary>
    public static bool IsRefusalUnprocessed(Exception error) =>
        error is InvalidOperationException && error.Message.Contains("already consumed", StringComparison.Ordinal);

    /// <summary>Whether the network or the peer failed. Any other failure to send is about the request itself.</summary>
    public static bool IsFromUpstream(Exception error) => error
        is IOException or System.Net.Sockets.SocketException or TimeoutException or OperationCanceledException
        or HttpRequestException { HttpRequestError: not HttpRequestError.Unknown };

    /// <summary>Whether an HTTP/2 peer turned down this one request, and not the connection.</summary>
    public static bool IsMalformedForPeer(Exception error) => error is HttpProtocolException { ErrorCode: Http2ProtocolError };

    public static string DescribeAll(Exception? error) => string.Join(" < ", Causes(error).Select(Describe));

    // Messages are left out: one about a bad header or status line quotes it.
    private static string Describe(Exception error) => error switch
    {
        HttpRequestException http => $"{http.HttpRequestError}",
        System.Net.Sockets.SocketException socket => $"{socket.SocketErrorCode}",
        System.Security.Authentication.AuthenticationException => error.Message,
        _ => error.GetType().Name,
    };
}
