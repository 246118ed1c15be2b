using System.Diagnostics;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Citations.Testing;

namespace Citations.Benchmarks.Proxies;

/// <summary>A proxy in a process of its own. It gets the second core, and this process keeps the first.</summary>
internal sealed class Contender : IDisposable
{
    public const string StockYarp = "stock YARP";
    public const string TunedYarp = "YARP with our settings";

    private static readonly (string Variable, string Stock, string Tuned)[] Tuning =
    [
        (BareYarp.InlineVariable, "0", "1"),
        ("DOTNET_ThreadPool_UnfairSemaphoreSpinLimit", "0x46", "0"),
        ("DOTNET_TC_CallCountingDelayMs", "0x64", "0"),
        ("DOTNET_TieredPGO", "1", "0"),
    ];

    private readonly Process _process;
    private readonly string? _adminUrl;

    private Contender(string name, string upstream, string moreConfig)
    {
        var url = FreeUrl();
        string[] command = name switch
        {
            "nginx" => ["nginx", "-e", "stderr", "-c", Folder.Write("nginx.conf", NginxConfig(url, upstream))],
            StockYarp or TunedYarp => ["dotnet", Beside("Citations.Benchmarks.dll"), "yarp", url, upstream],
            _ => ["dotnet", Beside("Citations.Gateway.dll"), "serve", "--config", Folder.Write("gateway.yaml", GatewayConfig(url, _adminUrl = FreeUrl(), upstream, name) + moreConfig)],
        };
        var start = new ProcessStartInfo("taskset", ["-c", "1", .. command]) { RedirectStandardError = true, WorkingDirectory = Folder.Path };
        start.Environment["SSL_CERT_FILE"] = Folder.Write("provider.pem", Provider.Certificate.ExportCertificatePem());
        foreach (var (variable, stock, tuned) in name is StockYarp or TunedYarp ? Tuning : [])
        {
            start.Environment[variable] = name == StockYarp ? stock : tuned;
        }

        (_process, Client) = (Process.Start(start)!, StreamingClient.CreateHttpClient(new(url)));
        _process.BeginErrorReadLine();
    }

    public TemporaryFolder Folder { get; } = new();

    public HttpClient Client { get; }

    public TimeSpan ProcessorTime => Fresh.TotalProcessorTime;

    public double ResidentMegabytes => Fresh.WorkingSet64 / 1024.0 / 1024;

    private Process Fresh => Process.GetProcessById(_process.Id);

    /// <summary>The name is a peer's, or a mode of the gateway.</summary>
    public static async Task<Contender> StartAsync(string name, string upstream, string moreConfig = "")
    {
        await ExternalTool.RunAsync("taskset", "-a", "-cp", "0", $"{Environment.ProcessId}");
        var contender = new Contender(name, upstream, moreConfig);
        await Eventually.True(contender.IsListening);
        return contender;
    }

    /// <summary>The verdict and support of a gateway's last citation, which show that it did the work.</summary>
    public async Task<string> NewestRecordAsync()
    {
        if (_adminUrl is null)
        {
            return "";
        }

        var newest = JsonNode.Parse(await Client.GetStringAsync($"{_adminUrl}/v1/citations?limit=1"))!["data"]![0]!;
        return $"{newest["verdict"]} {newest["support"]}";
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        Client.Dispose();
        Folder.Dispose();
    }

    private static string FreeUrl() => $"http://127.0.0.1:{ScriptedUpstream.FreePort()}";

    private static string Beside(string file) => Path.Combine(AppContext.BaseDirectory, file);

    private static string GatewayConfig(string url, string adminUrl, string upstream, string mode) => $$"""
        listen: {{url}}
        admin: { listen: "{{adminUrl}}" }
        routes: { all: { path: /, upstream: "{{upstream}}", mode: {{mode}} } }

        """;

    private static string NginxConfig(string url, string upstream) => $$"""
        daemon off;
        master_process off;
        pid /dev/null;
        events { worker_connections 10000; }
        http {
          access_log off;
          upstream provider { server {{new Uri(upstream).Authority}}; keepalive 200; }
          server {
            listen {{new Uri(url).Authority}};
            client_body_buffer_size 128k;
            proxy_buffering off;
            proxy_http_version 1.1;
            proxy_set_header Connection "";
            location / { proxy_pass {{new Uri(upstream).Scheme}}://provider; }
          }
        }
        """;

    private bool IsListening()
    {
        try
        {
            using var probe = new TcpClient(Client.BaseAddress!.Host, Client.BaseAddress.Port);
            return true;
        }
        catch (SocketException) when (!_process.HasExited)
        {
            return false;
        }
    }
}
