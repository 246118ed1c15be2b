using System.Collections.Concurrent;
using System.Diagnostics;

namespace Citations.Gateway.Tests.Support;

/// <summary>The real program, as a process of its own.</summary>
internal sealed class GatewayProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [];

    private GatewayProcess(IEnumerable<string> args, Dictionary<string, string> environment, string? shell)
    {
        string[] command = ["dotnet", Path.Combine(AppContext.BaseDirectory, "Citations.Gateway.dll"), .. args];
        command = shell is null ? command : ["bash", "-c", $"{shell}; exec \"$@\"", "bash", .. command];
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public HttpClient Proxy { get; private set; } = null!;

    public HttpClient Admin { get; private set; } = null!;

    /// <summary>Everything that it has printed or logged.</summary>
    public string Output => string.Join('\n', _lines);

    public static Task<GatewayProcess> ServeAsync(TemporaryFolder folder, string yaml, params (string Name, string Value)[] variables) =>
        StartAsync(folder, ["serve", "--config", folder.Write("gateway.yaml", yaml)], variables);

    /// <summary>The shell's command runs first, in the process that becomes the gateway.</summary>
    public static Task<GatewayProcess> ServeAfterAsync(string shell, TemporaryFolder folder, string yaml)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs bash, and Linux's limits.");
        return StartAsync(folder, ["serve", "--config", folder.Write("gateway.yaml", yaml)], shell, []);
    }

    public static Task<GatewayProcess> StartAsync(TemporaryFolder folder, string[] args, params (string Name, string Value)[] variables) =>
        StartAsync(folder, args, shell: null, variables);

    private static async Task<GatewayProcess> StartAsync(TemporaryFolder folder, string[] args, string? shell, (string Name, string Value)[] variables)
    {
        var environment = GatewayFixture.OnFreePorts(folder);
        Array.ForEach(variables, variable => environment[variable.Name] = variable.Value);
        var gateway = new GatewayProcess(args, environment, shell);
        Uri? UrlOf(string port) => gateway._lines.FirstOrDefault(line => line.StartsWith($"{port} listening on ", StringComparison.Ordinal)) is { } line ? new(line.Split(' ')[^1]) : null;
        await Eventually.True(() => UrlOf("Admin") is not null || gateway._process.HasExited);
        gateway.Admin = StreamingClient.CreateHttpClient(UrlOf("Admin") ?? throw new InvalidOperationException($"The gateway did not start: {gateway.Output}"));
        gateway.Proxy = StreamingClient.CreateHttpClient(UrlOf("Proxy")!);
        return gateway;
    }

    public Task<StreamingClient> SendAsync(string path, string json, params (string, string)[] headers) => StreamingClient.SendAsync(Proxy, StreamingClient.Post(path, json, headers));

    public Task TerminateAsync()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        return ExternalTool.RunAsync("/bin/sh", "-c", $"kill -TERM {_process.Id}");
    }

    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Eventually.Deadline);
        return _process.ExitCode;
    }

    /// <summary>SIGKILL.</summary>
    public Task KillAsync()
    {
        _process.Kill();
        return ExitCodeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        Proxy.Dispose();
        Admin.Dispose();
        _process.Dispose();
    }
}
