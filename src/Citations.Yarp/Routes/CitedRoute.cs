using Citations.Core.Hosting;
using Citations.Yarp.Protocol;
using Citations.Yarp.Resilience;
using Citations.Yarp.Settings;
using Citations.Yarp.Telemetry;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Routes;

/// <summary>A route that has opted in, for as long as its configuration stays the same.</summary>
internal sealed class CitedRoute(string name, RouteSettings settings, ExchangeServices services)
{
    public string Name => name;

    public RouteSettings Settings => settings;

    public ExchangeServices Services => services;

    public RouteMetrics Metrics { get; } = services.Metrics.For(name);

    public RouteRecords Records { get; } = new(name, settings, services.Metrics.For(name), services);

    public RoutePipelines Pipelines { get; } = new(name, settings.Breaker, settings.Retry, services.Time, services.Logger);

    /// <summary>Answers in the provider's shape, so that SDKs raise the exception that their users expect.</summary>
    public Task WriteErrorAsync(HttpContext context, ProviderError error)
    {
        Metrics.CountError(error.Code);
        return ErrorResponse.WriteAsync(context, error, settings.Options);
    }
}
