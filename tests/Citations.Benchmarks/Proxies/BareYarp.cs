using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Yarp.ReverseProxy.Configuration;

namespace Citations.Benchmarks.Proxies;

/// <summary>YARP with one route, reading nothing.</summary>
internal static class BareYarp
{
    public const string InlineVariable = "DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS";

    public static Task RunAsync(string listen, string upstream)
    {
        var host = WebApplication.CreateSlimBuilder();
        host.Logging.ClearProviders();
        host.WebHost.UseUrls(listen).UseSockets(sockets => sockets.UnsafePreferInlineScheduling = Environment.GetEnvironmentVariable(InlineVariable) == "1");
        var cluster = new ClusterConfig { ClusterId = "provider", Destinations = new Dictionary<string, DestinationConfig> { ["only"] = new() { Address = upstream } } };
        host.Services.AddReverseProxy().LoadFromMemory([new() { RouteId = "all", ClusterId = cluster.ClusterId, Match = new() { Path = "{**path}" } }], [cluster]);
        var proxy = host.Build();
        proxy.MapReverseProxy();
        return proxy.RunAsync();
    }
}
