using System.Runtime.CompilerServices;
using Citations.Core;
using Citations.Core.Exchanges;
using Citations.Core.Hosting;
using Citations.Yarp.Exchanges;
using Citations.Yarp.Protocol;
using Citations.Yarp.Requests;
using Citations.Yarp.Routes;
using Citations.Yarp.Settings;
using Citations.Yarp.Signing;
using Citations.Yarp.Streams;
using Microsoft.AspNetCore.Http;
using Yarp.ReverseProxy.Configuration;
using Yarp.ReverseProxy.Model;

namespace Citations.Yarp.Pipeline;

/// <summary>Takes a request through its route: the limits, then an exchange if it may be answered with citations, then the attempts upstream.</summary>
internal sealed class CitationsMiddleware(RequestDelegate next, ExchangeServices services)
{
    private readonly ConditionalWeakTable<RouteConfig, CitedRoute> _routes = [];

    public Task InvokeAsync(HttpContext context)
    {
        var model = context.GetEndpoint()?.Metadata.GetMetadata<RouteModel>();
        if (model is null || RouteSettings.For(model.Config) is not { } settings)
        {
            return next(context);
        }

        var route = _routes.GetOrAdd(
            model.Config, static (config, state) => new(config.RouteId, state.settings, state.services), (settings, services));
        return HandleAsync(context, route, model);
    }

    /// <summary>A signature covers the body, so on a route with <c>aws</c> none can be sent on unread.</summary>
    private static async Task<ProviderError?> CheckSignatureAsync(HttpContext context, CitedRoute route, RequestBuffer request, Forwarding forwarding)
    {
        var (aws, time) = (route.Settings.Aws!, route.Services.Time);
        var signed = new SignedRequest(context.Request, aws);
        if ((signed.CheckHeaders(time.GetUtcNow()) ?? await request.ReadAsync(context.Request)) is { } failure)
        {
            return failure;
        }

        if (request.Body is not { } body)
        {
            return GatewayErrors.ForUnread(request.Unread);
        }

        await SocketThread.LeaveIf(body.Length > SocketThread.MostBytesRead);
        var refusal = signed.CheckBody(body.Span);
        forwarding.Signer = refusal is null ? new(aws, signed.Service, time) : null;
        return refusal;
    }

    /// <summary>Forwards a request whose response is not read.</summary>
    private static async Task<ProviderError?> PassAsync(HttpContext context, CitedRoute route, RequestBuffer request, Forwarding forwarding)
    {
        var (options, services) = (route.Settings.Options, route.Services);
        route.Metrics.CountUnread(UnreadReason.Websocket, AnswerRequests.IsWebSocket(context.Request) ? 1 : 0);
        if (!AnswerRequests.MayBringEditsBack(context.Request, options))
        {
            return await forwarding.RunAsync(request.Body);
        }

        return await request.ReadAsync(context.Request)
            ?? await forwarding.RunAsync(request.Body is { } body ? ProviderApis.Restore(body, options, services.Memory, services.Budget) : request.Body);
    }

    private async Task HandleAsync(HttpContext context, CitedRoute route, RouteModel model)
    {
        var active = route.Metrics.EnterStream();
        try
        {
            using var request = new RequestBuffer(route.Services.Budget, route.Settings.Options.InspectionLimit);
            var forwarding = new Forwarding(context, route, model.Cluster, next);
            var retrieval = AnswerRequests.RetrievalOf(context.Request);
            var failure = Admission.Refuse(context, route.Settings.Limits, model.Config.MaxRequestBodySize, active)
                ?? (route.Settings.Aws is null ? null : await CheckSignatureAsync(context, route, request, forwarding));
            if (failure is null && (retrieval is not null || AnswerRequests.MayAskForAnswer(context.Request, route.Settings.Options)))
            {
                await using var exchange = new ProxiedExchange(context, route, request, retrieval);
                await exchange.FailAsync(await exchange.StartAsync() ?? await forwarding.RunAsync(exchange.UpstreamRequest));
            }
            else if ((failure ?? await PassAsync(context, route, request, forwarding)) is { } error && !context.HasClientLeft())
            {
                await route.WriteErrorAsync(context, error);
            }
        }
        finally
        {
            route.Metrics.LeaveStream();
        }
    }
}
