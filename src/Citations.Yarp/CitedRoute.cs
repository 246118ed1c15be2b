using Citations.Yarp.Resilience;
using Citations.Yarp.Settings;
using Citations.Yarp.Telemetry;

namespace Citations.Yarp;

/// <summary>A route that has opted in, for as long as its configuration stays the same.</summary>
internal sealed class CitedRoute(string name, RouteSettings settings, ExchangeServices services)
{
    public string Name => name;

    public RouteSettings Settings => settings;

    public ExchangeServices Services => services;

    public RouteMetrics Metrics { get; } = services.Metrics.For(name);

    public RoutePipelines Pipelines { get; } = new(name, settings.Breaker, settings.Retry, services);
}
