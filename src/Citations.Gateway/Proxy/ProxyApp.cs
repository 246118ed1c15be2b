using System.Text;
using Citations.Core.Records;
using Citations.Core.Settings;
using Citations.Gateway.Ports;
using Citations.Yarp;
using Citations.Yarp.Requests;
using Citations.Yarp.Settings;
using Citations.Yarp.Streams;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Yarp.ReverseProxy.Forwarder;
using Yarp.ReverseProxy.Transforms;
using Yarp.ReverseProxy.Transforms.Builder;

namespace Citations.Gateway.Proxy;

/// <summary>The proxy port: YARP with citations, and nothing else.</summary>
internal static class ProxyApp
{
    /// <summary>One character for each byte, so that a header's value passes whatever it is encoded in.</summary>
    private static readonly Encoding AnyBytes = Encoding.Latin1;

    public static WebApplication Build(GatewayState state, ILoggerFactory logging)
    {
        var config = state.Config;
        HttpProtocols? protocols = config.Process.Http2Only ? HttpProtocols.Http2 : null;
        var builder = Listener.CreateBuilder(() => state.Config.Process.Listen, logging, ConfigureKestrel, protocols);
        builder.WebHost.UseSockets(sockets => sockets.UnsafePreferInlineScheduling = RuntimeSettings.HasInlineSockets);
        builder.Services.AddSingleton<IJournal>(state.Journal).AddRequestTimeouts()
            .Configure<CitationsOptions>(options => options.InspectionMemory = config.Process.InspectionMemory)
            .Configure<CitationsOptions>(options => options.HistoryMemory = config.Process.HistoryMemory);
        builder.Services.AddReverseProxy().LoadFromMemory(config.Routes, config.Clusters)
            .ConfigureHttpClient(ConfigureClient).AddCitations().AddTransforms(ConfigureRoute);

        // YARP brings in data protection for affinity cookies. Left to start eagerly, it writes a key to the home folder.
        builder.Services.Remove(builder.Services.FirstOrDefault(service => service.ImplementationType?.Name == "DataProtectionHostedService")!);

        var app = builder.Build();
        app.UseRequestTimeouts();
        app.Use((context, next) => context.GetEndpoint() is null ? NoRoute.AnswerAsync(context, state.Config.Routes) : next(context));
        app.MapReverseProxy(proxy =>
        {
            proxy.UseCitations();
            proxy.UseSessionAffinity().UseLoadBalancing().UsePassiveHealthChecks();
        });
        return app;
    }

    private static void ConfigureKestrel(KestrelServerOptions kestrel)
    {
        // A route's own limit applies, and uploads are otherwise the provider's to refuse.
        kestrel.Limits.MaxRequestBodySize = null;

        // A slow reader gets backpressure. The route's timeout ends one that has stopped for good.
        kestrel.Limits.MinResponseDataRate = null;
        kestrel.Limits.Http2.MaxStreamsPerConnection = 1000;
        kestrel.RequestHeaderEncodingSelector = name =>
            name.StartsWith("Citations-", StringComparison.OrdinalIgnoreCase) ? Encoding.UTF8 : AnyBytes;
        kestrel.ResponseHeaderEncodingSelector = _ => AnyBytes;
    }

    /// <summary>The library leaves routes without citations alone, but they share this process's sockets.</summary>
    private static void ConfigureRoute(TransformBuilderContext context)
    {
        context.AddRequestTransform(UpstreamConnector.NoteStart);
        if (RouteSettings.For(context.Route) is null)
        {
            ForwardedHeaders.Withhold(context);
            LongBody.WrapAll(context);
            context.AddRequestTransform(RawPath.Keep);
        }
    }

    private static void ConfigureClient(ForwarderHttpClientContext context, SocketsHttpHandler handler)
    {
        // With no proxy of the cluster's own, this means HTTPS_PROXY, HTTP_PROXY and NO_PROXY.
        handler.UseProxy = true;

        // The handler would name a span of its own as the parent, and no one exports that span.
        handler.ActivityHeadersPropagator = null;

        handler.SslOptions.CertificateChainPolicy = OfflineChain.Policy();
        handler.RequestHeaderEncodingSelector = handler.ResponseHeaderEncodingSelector = (_, _) => AnyBytes;
        handler.ConnectCallback = new UpstreamConnector().ConnectAsync;
        handler.ConnectTimeout = TimeSpan.FromSeconds(10);

        // Providers move between addresses, and a silent stream has to outlive the idle timeouts of NATs on the way.
        handler.PooledConnectionLifetime = TimeSpan.FromMinutes(10);
        handler.KeepAlivePingDelay = TimeSpan.FromSeconds(60);
        handler.KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests;

        // A response that no one reads any more costs tokens for as long as it is drained.
        handler.ResponseDrainTimeout = TimeSpan.FromMilliseconds(250);
    }
}
