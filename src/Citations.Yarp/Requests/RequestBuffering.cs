using System.Buffers;
using System.IO.Pipelines;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Citations.Yarp.Requests;

/// <summary>Keeps a request's body for source lookup.</summary>
internal static class RequestBuffering
{
    /// <summary>The body, which <see cref="Forward"/> puts back. Null if it is larger than the limit, and then it is left in place.</summary>
    public static async ValueTask<ReadOnlyMemory<byte>?> ReadAsync(HttpContext context, int limit, long? routeMaximum)
    {
        // YARP applies the route's maximum only if no one has read the body yet.
        if (routeMaximum is { } maximum && context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } size)
        {
            size.MaxRequestBodySize = maximum < 0 ? null : maximum;
        }

        var request = context.Request;
        if (request.ContentLength > limit)
        {
            return null;
        }

        var body = new ArrayBufferWriter<byte>((int)Math.Max(request.ContentLength ?? 4096, 1));
        var reader = request.BodyReader;
        for (ReadResult read = default; !read.IsCompleted;)
        {
            read = await reader.ReadAsync(context.RequestAborted);
            foreach (var segment in read.Buffer)
            {
                body.Write(segment.Span);
            }

            reader.AdvanceTo(read.Buffer.End);
            if (body.WrittenCount > limit)
            {
                request.Body = new ReplayStream(body.WrittenMemory, request.Body);
                return null;
            }
        }

        return body.WrittenMemory;
    }

    public static void Forward(HttpRequest request, ReadOnlyMemory<byte> body)
    {
        request.Body = new ReplayStream(body, Stream.Null);
        request.ContentLength = request.ContentLength is null ? null : body.Length;
    }
}
