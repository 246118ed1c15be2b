using Citations.Gateway.Admin;
using Citations.Gateway.Configuration;
using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;

namespace Citations.Gateway.Hosting;

/// <summary>A running gateway: the journal, its sinks, and the two ports.</summary>
internal sealed class GatewayHost : IAsyncDisposable
{
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(30);

    private readonly SqliteJournal _journal;
    private readonly List<SinkDelivery> _deliveries;
    private readonly WebApplication _proxy;
    private readonly WebApplication _admin;

    private GatewayHost(GatewayConfig config, ILoggerFactory logging)
    {
        _journal = new(config.Process.Journal, logging.CreateLogger<SqliteJournal>());
        _deliveries = [.. config.Sinks.Select(sink => new SinkDelivery(_journal, sink.Name, sink.Open(), logging.CreateLogger<SinkDelivery>()))];
        _proxy = ProxyApp.Build(config, _journal, logging);
        _admin = AdminApp.Build(config.Process, _journal, logging);
    }

    public Uri ProxyUrl => new(_proxy.Urls.First());

    public Uri AdminUrl => new(_admin.Urls.First());

    public static async Task<GatewayHost> StartAsync(GatewayConfig config, ILoggerFactory logging)
    {
        var host = new GatewayHost(config, logging);
        try
        {
            await Listener.StartAsync(host._proxy, config.Process.Listen);
            await Listener.StartAsync(host._admin, config.Process.AdminListen);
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
        await Task.WhenAll(_deliveries.Select(delivery => delivery.DrainAsync(deadline.Token)));
    }

    public async ValueTask DisposeAsync()
    {
        await _proxy.DisposeAsync();
        await _admin.DisposeAsync();
        foreach (var delivery in _deliveries)
        {
            await delivery.DisposeAsync();
        }

        _journal.Dispose();
    }
}
