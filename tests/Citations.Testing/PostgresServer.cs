namespace Citations.Testing;

/// <summary>A real PostgreSQL on a free loopback port, started when a test first asks for a database.</summary>
public sealed class PostgresServer : IAsyncDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private readonly string _data = Path.Combine(Path.GetTempPath(), $"citations-postgres-{Guid.NewGuid():N}");
    private readonly Lazy<Task<int>> _port;
    private int _databases;

    public PostgresServer() => _port = new(StartAsync);

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> CreateDatabaseAsync()
    {
        var (port, name) = (await _port.Value, $"test{Interlocked.Increment(ref _databases)}");
        await RunAsync("createdb", "-h", "127.0.0.1", "-p", $"{port}", "-U", "postgres", name);
        return $"Host=127.0.0.1;Port={port};Username=postgres;Database={name}";
    }

    public async ValueTask DisposeAsync()
    {
        if (_port is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await RunAsync("pg_ctl", "stop", "-D", _data, "-m", "immediate");
            Directory.Delete(_data, recursive: true);
        }
    }

    private static Task<string> RunAsync(string tool, params string[] arguments)
    {
        var initdb = new FileInfo(ExternalTool.Require("initdb", Directory.Exists(DebianFolder) ? [.. Directory.GetDirectories(DebianFolder).Select(version => $"{version}/bin")] : []));

        // The server refuses to run as root.
        string[] asUser = Environment.IsPrivilegedProcess && OperatingSystem.IsLinux() ? [ExternalTool.Require("runuser", "/usr/sbin"), "-u", "postgres", "--"] : [];
        return ExternalTool.RunAsync([.. asUser, Path.Combine(initdb.DirectoryName!, tool), .. arguments]);
    }

    private async Task<int> StartAsync()
    {
        await RunAsync("initdb", "-D", _data, "-U", "postgres", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync");
        var port = ScriptedUpstream.FreePort();
        await RunAsync("pg_ctl", "start", "-w", "-D", _data, "-l", Path.Combine(_data, "log"), "-o", $"-p {port} -h 127.0.0.1 -k {_data} -F");
        return port;
    }
}
