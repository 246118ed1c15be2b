using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Citations.Gateway.Configuration;
using Citations.Gateway.Demo;
using Citations.Gateway.Hosting;
using Citations.Gateway.Telemetry;
using Microsoft.Extensions.Logging.Abstractions;

namespace Citations.Gateway.Commands;

internal sealed class DemoCommand : Command
{
    private readonly Terminal _terminal;

    public DemoCommand(Terminal terminal)
        : base("demo", "Streams a built-in stand-in provider through the gateway. It needs no key and no network.")
    {
        _terminal = terminal;
        var once = new Option<bool>("--once") { Description = "Exit after the tour, and do not leave the gateway running." };
        Add(once);
        SetAction(async (arguments, _) =>
        {
            var data = Directory.CreateTempSubdirectory("citations-demo-");
            try
            {
                await RunAsync(data.FullName, arguments.GetValue(once));
            }
            finally
            {
                data.Delete(recursive: true);
            }
        });
    }

    /// <summary>The usual port if it is free, so that the README's commands work, and else any.</summary>
    private static int PortOr0(int usual)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, usual);
            probe.Start();
            return usual;
        }
        catch (SocketException)
        {
            return 0;
        }
    }

    private async Task RunAsync(string data, bool once)
    {
        var stopped = _terminal.ListenForStop();
        DemoTour? touring = null;
        await using var provider = await StandInProvider.StartAsync(() => touring?.Playing, NullLoggerFactory.Instance);
        var config = await new ConfigSource(_terminal.Environment)
        {
            BuiltIn = $$"""
                log: { level: warning }
                listen: http://127.0.0.1:{{PortOr0(8080)}}
                admin: { listen: "http://127.0.0.1:{{PortOr0(8081)}}" }
                routes:
                  demo: { path: /, upstream: "{{provider.Urls.First()}}", mode: links, record: { transcript: true } }
                sinks:
                  file: { type: jsonl }
                """,
            Flags = [new("demo", "data", data), new("demo", "sinks.file.path", Path.Combine(data, "citations.jsonl"))],
        }.LoadAsync();
        using var logging = GatewayTelemetry.CreateLogging(config);
        await using var host = await GatewayHost.StartAsync(config, logging);

        using var tour = touring = new DemoTour(new(provider.Urls.First()), host, config.Process.AdminToken, _terminal.Output);
        await tour.ShowAsync();
        if (!once)
        {
            await _terminal.Output.WriteLineAsync(
                $"The gateway is still running, with its board at {host.AdminUrl}. Press Ctrl+C to stop it.\n"
                + $"Proxy listening on {host.ProxyUrl}\nAdmin listening on {host.AdminUrl}");
            await tour.KeepAskingAsync(stopped);
            await stopped;
        }

        await host.DrainAsync();
    }
}
