using Citations.Core.Hosting;
using Citations.Yarp.Protocol;
using Citations.Yarp.Settings;
using Citations.Yarp.Streams;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Citations.Yarp.Requests;

/// <summary>The checks that come before a byte of the body is read.</summary>
internal static class Admission
{
    public static ProviderError? Refuse(HttpContext context, RouteLimits limits, long? yarpBodyLimit, int activeStreams)
    {
        // YARP applies its own limit only if no one has read the body yet.
        var bodyLimit = limits.RequestBody ?? yarpBodyLimit;
        if (bodyLimit is not null && context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } size)
        {
            // Past its own limit Kestrel stops reading, and a client that is still writing never sees the 413.
            size.MaxRequestBodySize = null;
            var needsCounting = bodyLimit >= 0 && context.Request.ContentLength is null;
            context.Request.Body = needsCounting ? new LimitedBody(context.Request.Body, bodyLimit.Value) : context.Request.Body;
        }

        return DotSegments.AreIn(context.Request.Path) ? GatewayErrors.BadPath
            : bodyLimit >= 0 && context.Request.ContentLength > bodyLimit ? GatewayErrors.TooLarge
            : activeStreams > limits.ConcurrentStreams ? GatewayErrors.TooManyStreams
            : null;
    }
}
