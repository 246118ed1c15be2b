using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Yarp.ReverseProxy.Configuration;

namespace Citations.Yarp.Tests;

/// <summary>A stock YARP app with the library added, on a real socket, in front of a scripted upstream.</summary>
public sealed class ProxyFixture : IAsyncDisposable
{
    private readonly MeterListener _listener = new();
    private readonly ConcurrentQueue<(string Name, double Value, string Tags)> _measurements = [];
    private WebApplication _app = null!;

    public ScriptedUpstream Upstream { get; } = new();

    public MemoryJournal Journal { get; } = new();

    public HttpClient Http { get; private set; } = null!;

    /// <summary>The proxy's side of the last request, while that is being handled.</summary>
    public HttpContext LastContext { get; private set; } = null!;

    public static Func<ClusterConfig, ClusterConfig> TimeoutOf(double seconds) =>
        cluster => cluster with { HttpRequest = new() { ActivityTimeout = TimeSpan.FromSeconds(seconds) } };

    /// <summary>Each setting is <c>Key=value</c>, without the <c>Citations.</c> prefix.</summary>
    public static Task<ProxyFixture> StartAsync(params string[] settings) => StartAsync(cluster => cluster, settings);

    public static Task<ProxyFixture> StartAsync(Func<ClusterConfig, ClusterConfig> configure, params string[] settings) =>
        StartAsync(TimeProvider.System, configure, settings);

    public static async Task<ProxyFixture> StartAsync(TimeProvider time, Func<ClusterConfig, ClusterConfig> configure, params string[] settings)
    {
        var proxy = new ProxyFixture();
        var metadata = settings.Select(setting => setting.Split('=', 2)).ToDictionary(pair => "Citations." + pair[0], pair => pair[1]);
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddSingleton(time);
        builder.Services.AddSingleton<IJournal>(proxy.Journal).AddReverseProxy().AddCitations().LoadFromMemory(
            [new() { RouteId = "r", ClusterId = "c", Match = new() { Path = "{**rest}" }, Metadata = metadata }],
            [configure(new() { ClusterId = "c", Destinations = new Dictionary<string, DestinationConfig> { ["d"] = new() { Address = proxy.Upstream.Url } } })]);
        proxy._app = builder.Build();
        proxy._app.Use((context, next) => next(proxy.LastContext = context));
        proxy._app.UseCitations();
        proxy._app.MapReverseProxy();
        proxy.Listen(proxy._app.Services.GetRequiredService<IMeterFactory>());
        await proxy._app.StartAsync();
        proxy.Http = StreamingClient.CreateHttpClient(new(proxy._app.Urls.First()));
        return proxy;
    }

    public Task<StreamingClient> SendAsync(Wire wire, string? request = null, params (string, string)[] headers) =>
        StreamingClient.SendAsync(Http, StreamingClient.Post(wire.Path, request ?? wire.Request(), headers));

    /// <summary>Sends a request and starts its response, so that the test can write one end and read the other.</summary>
    public async Task<(UpstreamCall Call, StreamingClient Client)> OpenAsync(Wire wire, string? request = null, params string[] responseHeaders)
    {
        var sending = SendAsync(wire, request);
        var call = await Upstream.NextAsync();
        await call.StartAsync("text/event-stream", responseHeaders);
        return (call, await sending);
    }

    public T Service<T>()
        where T : notnull => _app.Services.GetRequiredService<T>();

    public double Sum(string instrument, string tag = "") => _measurements.Where(entry => entry.Name == instrument && entry.Tags.Contains(tag)).Sum(entry => entry.Value);

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        Upstream.Dispose();
        await _app.DisposeAsync();
        _listener.Dispose();
    }

    private void Listen(IMeterFactory meters)
    {
        void Add(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
            _measurements.Enqueue((instrument.Name, value, string.Join(' ', tags.ToArray().Select(tag => $"{tag.Key}={tag.Value}"))));
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Scope == meters)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Add(instrument, value, tags));
        _listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Add(instrument, value, tags));
        _listener.Start();
    }
}
