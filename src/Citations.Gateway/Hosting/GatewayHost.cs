using System.Diagnostics.Metrics;
using Citations.Gateway.Admin;
using Citations.Gateway.Configuration;
using Citations.Gateway.Ports;
using Citations.Gateway.Proxy;
using Citations.Gateway.Telemetry;
using Citations.Sinks.Hosting;
using Citations.Sinks.Journal;
using Yarp.ReverseProxy.Configuration;

namespace Citations.Gateway.Hosting;

/// <summary>A running gateway: the journal, its sinks, and the two ports.</summary>
internal sealed class GatewayHost : IAsyncDisposable
{
    private readonly GatewayState _state;
    private readonly WebApplication _proxy;
    private readonly ConfigWatcher _watcher;
    private readonly ILogger _logger;
    private readonly BackgroundCounter _counter;

    private GatewayHost(GatewayConfig config, ILoggerFactory logging)
    {
        var journal = new SqliteJournal(config.Process.Journal, logging.CreateLogger<SqliteJournal>());
        _state = new(config, journal, new SinkSet(journal, logging));
        _logger = logging.CreateLogger<GatewayHost>();
        _proxy = ProxyApp.Build(_state, logging);
        Admin = AdminApp.Build(_state, logging);
        _watcher = new(config, ApplyAsync, _logger);
        _counter = new(() => _state.Sinks.Store, journal.Options.Time);

        var meter = Admin.Services.GetRequiredService<IMeterFactory>().Create(GatewayTelemetry.MeterName);
        DeliveryMetrics.Register(meter, journal, _state.Sinks);
        meter.CreateObservableGauge("citations.config.rejected", () => _watcher.IsRejecting ? 1 : 0,
            description: "1 while the configuration file has problems, and the last good one is in use.");
    }

    public WebApplication Admin { get; }

    public Uri ProxyUrl => new(_proxy.Urls.First());

    public Uri AdminUrl => new(Admin.Urls.First());

    public static async Task<GatewayHost> StartAsync(GatewayConfig config, ILoggerFactory logging)
    {
        var host = new GatewayHost(config, logging);
        try
        {
            // The admin app hosts OpenTelemetry, so it starts first and stops last.
            await host._state.Sinks.ApplyAsync(config.Sinks);
            await Listener.StartAsync(host.Admin, config.Process.AdminListen);
            await Listener.StartAsync(host._proxy, config.Process.Listen);
            host._state.IsReady = true;
            host._watcher.Start();
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    /// <summary>Fails readiness, lets running streams end, and then gives the sinks what is left.</summary>
    public async Task DrainAsync()
    {
        var shutdown = _state.Config.Process.Shutdown;
        _state.IsReady = false;
        Log.Draining(_logger, shutdown.Drain.TotalSeconds);
        await _watcher.DisposeAsync();
        await Task.Delay(shutdown.Delay);

        using var streams = new CancellationTokenSource(shutdown.Drain);
        await _proxy.StopAsync(streams.Token);
        if (streams.IsCancellationRequested)
        {
            Log.StreamsCut(_logger, shutdown.Drain.TotalSeconds);
        }

        using var sinks = new CancellationTokenSource(shutdown.Flush);
        await _state.Sinks.DrainAsync(sinks.Token);
        using var queries = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await Admin.StopAsync(queries.Token);
    }

    public async ValueTask DisposeAsync()
    {
        await _watcher.DisposeAsync();
        await _proxy.DisposeAsync();
        await Admin.DisposeAsync();
        await _counter.DisposeAsync();
        await _state.Sinks.DisposeAsync();
        _state.Journal.Dispose();
    }

    /// <summary>A request keeps the route that it started with, so running streams notice nothing.</summary>
    private async Task ApplyAsync(GatewayConfig config)
    {
        var (process, waiting) = _state.Config.Process.ReloadedFrom(config.Process);
        if (waiting.Count > 0)
        {
            Log.NeedsRestart(_logger, string.Join(", ", waiting));
        }

        await _state.Sinks.ApplyAsync(config.Sinks);
        _proxy.Services.GetRequiredService<InMemoryConfigProvider>().Update(config.Routes, config.Clusters);
        _state.Config = config with { Process = process };
    }
}
