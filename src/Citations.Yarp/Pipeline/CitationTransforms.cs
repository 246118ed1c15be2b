using Citations.Yarp.Exchanges;
using Citations.Yarp.Protocol;
using Citations.Yarp.Requests;
using Citations.Yarp.Responses;
using Citations.Yarp.Settings;
using Citations.Yarp.Streams;
using Yarp.ReverseProxy.Transforms;
using Yarp.ReverseProxy.Transforms.Builder;

namespace Citations.Yarp.Pipeline;

/// <summary>The library's hooks inside YARP: it checks a route's metadata, and sees each request leave and each response arrive.</summary>
internal sealed class CitationTransforms : ITransformProvider
{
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

        ForwardedHeaders.Withhold(context);
        context.AddRequestHeaderRemove(CitationHeaders.SourceSite)
            .AddRequestHeaderRemove(CitationHeaders.SourceUrl)
            .AddRequestHeaderRemove(CitationHeaders.ContextNote)
            .AddRequestHeaderRemove(CitationHeaders.Labels);
        context.AddRequestTransform(TransformRequest).AddRequestTransform(RawPath.Keep).AddRequestTransform(LongBody.WrapRequest);
        context.AddRequestTransform(Sign).AddResponseTransform(TransformResponse);
    }

    private static ValueTask TransformRequest(RequestTransformContext context)
    {
        context.DestinationPrefix = context.HttpContext.Features.Get<Forwarding>()?.ChosenUpstream ?? context.DestinationPrefix;
        if (context.HttpContext.Features.Get<ProxiedExchange>() is { } exchange)
        {
            exchange.Telemetry.NoteAttempt(context.DestinationPrefix, context.ProxyRequest);
            ContentCodings.AcceptOnlyReadable(context.ProxyRequest.Headers);
            if (exchange.ParameterToDrop is { } name)
            {
                context.Query.Collection.Remove(name);
            }
        }

        return default;
    }

    private static ValueTask Sign(RequestTransformContext context)
    {
        context.HttpContext.Features.Get<Forwarding>()?.Signer?.Sign(context);
        return default;
    }

    private static async ValueTask TransformResponse(ResponseTransformContext context)
    {
        if (context.ProxyResponse is not { } response)
        {
            return;
        }

        var features = context.HttpContext.Features;
        context.SuppressResponseBody |= features.Get<Forwarding>() is { } forwarding && await forwarding.DropsResponseAsync(response);
        var exchange = context.SuppressResponseBody ? null : features.Get<ProxiedExchange>();
        var isRead = exchange is not null && await ResponseInterception.TryStartAsync(response, exchange);
        if (!isRead && !context.SuppressResponseBody)
        {
            await ResponseInterception.PassUnreadAsync(response, context.HttpContext);
            await LongBody.WrapResponseAsync(context);
        }
    }
}
