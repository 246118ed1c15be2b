using Citations.Yarp.Checks;
using Citations.Yarp.Judging;
using Citations.Yarp.Pipeline;
using Citations.Yarp.Routes;
using Citations.Yarp.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Yarp.ReverseProxy.Transforms.Builder;

namespace Citations.Yarp;

/// <summary>Adds citations to a YARP app. A route opts in with <c>Metadata</c> keys that start with <c>Citations.</c>.</summary>
public static class CitationsExtensions
{
    /// <summary>The name of the library's meter and of its activity source.</summary>
    public const string TelemetryName = CitationMetrics.Name;

    /// <summary>Registers the services. Records go to the app's <see cref="Core.Records.IJournal"/>, if it has one.</summary>
    public static IServiceCollection AddCitations(this IServiceCollection services)
    {
        services.AddMetrics().AddOptions();
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton<CitationMetrics>();
        services.TryAddSingleton<CheckQueue>();
        services.TryAddSingleton<JudgeWork>();
        services.AddHostedService(provider => provider.GetRequiredService<JudgeWork>());
        services.TryAddSingleton<ExchangeServices>();
        services.TryAddEnumerable(ServiceDescriptor.Singleton<ITransformProvider, CitationTransforms>());
        return services;
    }

    /// <inheritdoc cref="AddCitations(IServiceCollection)"/>
    public static IReverseProxyBuilder AddCitations(this IReverseProxyBuilder proxy)
    {
        ArgumentNullException.ThrowIfNull(proxy);
        proxy.Services.AddCitations();
        return proxy;
    }

    /// <summary>Adds the middleware, either to the app after routing or to the pipeline inside <c>MapReverseProxy</c>.</summary>
    /// <exception cref="InvalidOperationException"><c>AddCitations</c> has not been called.</exception>
    public static IApplicationBuilder UseCitations(this IApplicationBuilder app)
    {
        ArgumentNullException.ThrowIfNull(app);
        var services = app.ApplicationServices.GetService<ExchangeServices>()
            ?? throw new InvalidOperationException("Call AddCitations() before UseCitations().");
        return app.Use(next => new CitationsMiddleware(next, services).InvokeAsync);
    }
}
