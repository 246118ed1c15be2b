using Citations.Gateway.Admin;
using Citations.Gateway.Configuration;
using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;

namespace Citations.Gateway.Hosting;

/// <summary>A running gateway: the journal, its sinks, and the two ports.</summary>
internal sealed class GatewayHost : IAsyncDisposable
{
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(30);

    private readonly GatewayState _state;
    private readonly WebApplication _proxy;
    private readonly WebApplication _admin;

    private GatewayHost(GatewayConfig config, ILoggerFactory logging)
    {
        var journal = new SqliteJournal(config.Process.Journal, logging.CreateLogger<SqliteJournal>());
        _state = new(config, journal, new SinkSet(journal, logging));
        _proxy = ProxyApp.Build(config, journal, logging);
        _admin = AdminApp.Build(config.Process, _state, logging);
    }

    public WebApplication Admin => _admin;

    public Uri ProxyUrl => new(_proxy.Urls.First());

    public Uri AdminUrl => new(_admin.Urls.First());

    public static async Task<GatewayHost> StartAsync(GatewayConfig config, ILoggerFactory logging)
    {
        var host = new GatewayHost(config, logging);
        try
        {
            await host._state.Sinks.ApplyAsync(config.Sinks);
            await Listener.StartAsync(host._proxy, config.Process.Listen);
            await Listener.StartAsync(host._admin, config.Process.AdminListen);
            host._state.IsReady = true;
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    /// <summary>Lets running streams end, and then gives the sinks what is left.</summary>
    public async Task DrainAsync()
    {
        using var deadline = new CancellationTokenSource(DrainTime);
        await _proxy.StopAsync(deadline.Token);
        await _state.Sinks.DrainAsync(deadline.Token);
    }

    public async ValueTask DisposeAsync()
    {
        await _proxy.DisposeAsync();
        await _admin.DisposeAsync();
        await _state.Sinks.DisposeAsync();
        _state.Journal.Dispose();
    }
}
