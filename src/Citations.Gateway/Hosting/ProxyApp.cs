using System.Text;
using Citations.Core.Records;
using Citations.Gateway.Configuration;
using Citations.Yarp;

namespace Citations.Gateway.Hosting;

/// <summary>The proxy port: YARP with citations, and nothing else.</summary>
internal static class ProxyApp
{
    public static WebApplication Build(GatewayConfig config, IJournal journal, ILoggerFactory logging)
    {
        var builder = Listener.CreateBuilder(config.Process.Listen, logging, kestrel =>
        {
            // Uploads are the provider's to refuse.
            kestrel.Limits.MaxRequestBodySize = null;
            kestrel.RequestHeaderEncodingSelector = name => name.StartsWith("Citations-", StringComparison.OrdinalIgnoreCase) ? Encoding.UTF8 : null;
        });
        builder.Services.AddSingleton(journal).AddReverseProxy().LoadFromMemory(config.Routes, config.Clusters).AddCitations();

        // YARP brings in data protection for affinity cookies. Left to start eagerly, it writes a key to the home folder.
        builder.Services.Remove(builder.Services.FirstOrDefault(service => service.ImplementationType?.Name == "DataProtectionHostedService")!);

        var app = builder.Build();
        app.MapReverseProxy(proxy =>
        {
            proxy.UseCitations();
            proxy.UseSessionAffinity().UseLoadBalancing().UsePassiveHealthChecks();
        });
        return app;
    }
}
