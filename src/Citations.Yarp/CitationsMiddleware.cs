using Citations.Core;
using Citations.Yarp.Requests;
using Citations.Yarp.Settings;
using Microsoft.AspNetCore.Http;
using Yarp.ReverseProxy.Configuration;
using Yarp.ReverseProxy.Model;

namespace Citations.Yarp;

/// <summary>Starts an exchange for each request that may be answered with citations, and ends it whatever happens.</summary>
internal sealed class CitationsMiddleware(RequestDelegate next, ExchangeServices services)
{
    public Task InvokeAsync(HttpContext context)
    {
        var route = context.GetEndpoint()?.Metadata.GetMetadata<RouteModel>()?.Config;
        return route is not null && RouteSettings.For(route) is { } settings && AnswerRequests.MayBeAnswered(context.Request, settings.Options)
            ? InspectAsync(context, route, settings)
            : next(context);
    }

    private async Task InspectAsync(HttpContext context, RouteConfig route, RouteSettings settings)
    {
        await using var exchange = new ProxiedExchange(context, route.RouteId, settings, services);
        ReadOnlyMemory<byte>? body;
        try
        {
            body = await RequestBuffering.ReadAsync(context, settings.Options.InspectionLimit, route.MaxRequestBodySize);
        }
        catch (BadHttpRequestException refused)
        {
            context.Response.StatusCode = refused.StatusCode;
            return;
        }

        exchange.Start(body ?? default);
        if (exchange.Engine.Error is { } error)
        {
            await GatewayErrors.WriteAsync(context, exchange.Engine.Transcript.Dialect, error);
            return;
        }

        if (body is null)
        {
            exchange.CountUnread(UnreadReason.RequestTooLarge);
        }
        else
        {
            RequestBuffering.Forward(context.Request, exchange.Engine.UpstreamRequest);
        }

        await next(context);
    }
}
