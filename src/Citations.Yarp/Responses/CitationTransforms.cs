using Citations.Core;
using Citations.Core.Settings;
using Citations.Yarp.Settings;
using Microsoft.AspNetCore.Http;
using Yarp.ReverseProxy.Transforms;
using Yarp.ReverseProxy.Transforms.Builder;

namespace Citations.Yarp.Responses;

/// <summary>Checks a route's metadata, and puts a <see cref="CitationStream"/> between the upstream's body and YARP's copy loop.</summary>
internal sealed class CitationTransforms : ITransformProvider
{
    private static readonly string[] HeadersAboutTheBytes = ["Content-Length", "Content-Encoding", "Content-MD5", "Content-Digest", "Repr-Digest", "Digest", "ETag"];

    public void ValidateRoute(TransformRouteValidationContext context)
    {
        foreach (var problem in RouteSettings.Problems(context.Route))
        {
            context.Errors.Add(new ArgumentException($"Route \"{context.Route.RouteId}\": {RouteSettings.MetadataPrefix}{problem}"));
        }
    }

    public void ValidateCluster(TransformClusterValidationContext context)
    {
    }

    public void Apply(TransformBuilderContext context)
    {
        if (RouteSettings.For(context.Route) is null)
        {
            return;
        }

        context.UseDefaultForwarders = false;
        context.AddRequestHeaderRemove(CitationHeaders.SourceSite).AddRequestHeaderRemove(CitationHeaders.SourceUrl).AddRequestHeaderRemove(CitationHeaders.ContextNote);
        context.AddRequestTransform(TransformRequest).AddResponseTransform(TransformResponseAsync);
    }

    private static ValueTask TransformRequest(RequestTransformContext context)
    {
        if (context.HttpContext.Features.Get<ProxiedExchange>() is not null)
        {
            ContentCodings.AcceptOnlyReadable(context.ProxyRequest.Headers);
        }

        return default;
    }

    private static async ValueTask TransformResponseAsync(ResponseTransformContext context)
    {
        if (context.HttpContext.Features.Get<ProxiedExchange>() is not { } exchange)
        {
            return;
        }

        var headers = context.HttpContext.Response.Headers;
        headers[CitationHeaders.ExchangeId] = exchange.Id;
        if (context.ProxyResponse is not { IsSuccessStatusCode: true } response)
        {
            return;
        }

        var coding = string.Join(',', response.Content.Headers.ContentEncoding);
        if (!IsText(response.Content.Headers.ContentType?.MediaType) || !ContentCodings.TryFind(coding, out var decompress))
        {
            exchange.CountUnread(coding.Length > 0 ? UnreadReason.UnknownEncoding : UnreadReason.UnknownDialect);
            return;
        }

        var upstream = await response.Content.ReadAsStreamAsync(context.CancellationToken);
        if (exchange.Settings.Options.Mode == CitationMode.Observe)
        {
            response.Content = new StreamContent(new CitationStream(upstream, exchange, decompress is null ? null : new(decompress, exchange)));
            return;
        }

        RemoveAll(headers, HeadersAboutTheBytes);
        response.Content = new StreamContent(new CitationStream(decompress?.Invoke(upstream) ?? upstream, exchange, observer: null)
        {
            // Where only the connection's end ends the body, the compression's own ending was the client's one way to see a cut.
            RequiresEnding = decompress is not null && response.Version.Major == 1 && response.Content.Headers.ContentLength is null && response.Headers.TransferEncodingChunked != true,
        });
    }

    private static bool IsText(string? mediaType) =>
        mediaType?.ToLowerInvariant() is null or "text/event-stream" or "application/json" or "text/plain";

    private static void RemoveAll(IHeaderDictionary headers, string[] names)
    {
        foreach (var name in names)
        {
            headers.Remove(name);
        }
    }
}
