using System.Runtime.CompilerServices;
using Citations.Core;
using Citations.Core.Exchanges;
using Citations.Core.Hosting;
using Citations.Yarp.Exchanges;
using Citations.Yarp.Protocol;
using Citations.Yarp.Requests;
using Citations.Yarp.Routes;
using Citations.Yarp.Settings;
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

    private static async Task<ProviderError?> RestoreAndForwardAsync(HttpContext context, CitedRoute route, Forwarding forwarding)
    {
        var options = route.Settings.Options;
        using var request = new RequestBuffer(route.Services.Budget);
        try
        {
            await request.ReadAsync(context.Request, options.InspectionLimit);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            return context.HasClientLeft() ? null : GatewayErrors.ForBody(error);
        }

        var (memory, budget) = (route.Services.Memory, route.Services.Budget);
        return await forwarding.RunAsync(request.Body is { } body ? ProviderApis.Restore(body, options, memory, budget) : request.Body);
    }

    private async Task HandleAsync(HttpContext context, CitedRoute route, RouteModel model)
    {
        var active = route.Metrics.EnterStream();
        try
        {
            var forwarding = new Forwarding(context, route, model.Cluster, next);
            var retrieval = AnswerRequests.RetrievalOf(context.Request);
            if (Admission.Refuse(context, route.Settings.Limits, model.Config.MaxRequestBodySize, active) is { } refusal)
            {
                await route.WriteErrorAsync(context, refusal);
            }
            else if (retrieval is not null || AnswerRequests.MayAskForAnswer(context.Request, route.Settings.Options))
            {
                await using var exchange = new ProxiedExchange(context, route, retrieval);
                var failure = await exchange.StartAsync() ?? await forwarding.RunAsync(exchange.UpstreamRequest);
                await exchange.FailAsync(failure);
            }
            else
            {
                route.Metrics.CountUnread(UnreadReason.Websocket, AnswerRequests.IsWebSocket(context.Request) ? 1 : 0);
                var mayHaveEdits = AnswerRequests.MayBringEditsBack(context.Request, route.Settings.Options);
                if (await (mayHaveEdits ? RestoreAndForwardAsync(context, route, forwarding) : forwarding.RunAsync(body: null)) is { } failure)
                {
                    await route.WriteErrorAsync(context, failure);
                }
            }
        }
        finally
        {
            route.Metrics.LeaveStream();
        }
    }
}
