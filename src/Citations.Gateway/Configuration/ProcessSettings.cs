using Citations.Core.Settings;
using Citations.Sinks.Journal;
using Citations.Yarp;

namespace Citations.Gateway.Configuration;

internal enum LogFormat
{
    /// <summary>Text on a terminal, and JSON anywhere else.</summary>
    Auto,
    Text,
    Json,
}

internal sealed record LogSettings(LogLevel Level, LogFormat Format);

/// <summary>The three steps after SIGTERM.</summary>
/// <param name="Delay">How long new requests are still taken while readiness fails, so that a load balancer can notice.</param>
/// <param name="Drain">How long running streams get.</param>
/// <param name="Flush">How long sinks get after that.</param>
internal sealed record ShutdownSettings(TimeSpan Delay, TimeSpan Drain, TimeSpan Flush);

/// <summary>The settings that are not a route's or a sink's.</summary>
internal sealed record ProcessSettings
{
    public required ListenAddress Listen { get; init; }

    public required bool Http2Only { get; init; }

    public required ListenAddress AdminListen { get; init; }

    public required string? AdminToken { get; init; }

    public required JournalOptions Journal { get; init; }

    public required long InspectionMemory { get; init; }

    public required long HistoryMemory { get; init; }

    public required LogSettings Log { get; init; }

    public required ShutdownSettings Shutdown { get; init; }

    public IEnumerable<string> CertificateFiles => [.. Listen.Tls?.Files ?? [], .. AdminListen.Tls?.Files ?? []];

    public static ProcessSettings Read(SettingsReader settings)
    {
        var journal = new JournalOptions();
        var process = new ProcessSettings
        {
            Listen = ListenAddress.Read(settings, "", defaultPort: 8080),
            Http2Only = settings.Flag("http2Only", fallback: false),
            AdminListen = ListenAddress.Read(settings, "admin.", defaultPort: 8081),
            AdminToken = settings.Text("admin.token"),
            Journal = new()
            {
                Folder = settings.Text("data") ?? journal.Folder,
                Retention = settings.Duration("retention", journal.Retention),
                MaxSize = settings.Size("journal.maxSize", journal.MaxSize),
                QueueSize = settings.Size("journal.queueSize", journal.QueueSize),
            },
            InspectionMemory = settings.Size("limits.inspectionMemory", new CitationsOptions().InspectionMemory),
            HistoryMemory = settings.Size("limits.historyMemory", new CitationsOptions().HistoryMemory),
            Log = new(settings.Choice("log.level", LogLevel.Information, "log level"), settings.Choice("log.format", LogFormat.Auto, "log format")),
            Shutdown = new(
                settings.Timeout("shutdown.delay", TimeSpan.Zero, allowsZero: true),
                settings.Timeout("shutdown.drain", TimeSpan.FromMinutes(10), allowsZero: true),
                settings.Timeout("shutdown.flush", TimeSpan.FromSeconds(10), allowsZero: true)),
        };
        if (!process.AdminListen.IsLoopback && process.AdminToken is null)
        {
            settings.Report("admin.token", "is required when admin.listen is not a loopback address, because records hold prompt and answer text.");
        }

        if (process.Listen.Port != 0 && process.Listen.Port == process.AdminListen.Port && process.Listen.Address.Equals(process.AdminListen.Address))
        {
            settings.Report("admin.listen", "is the same as listen. The admin port must be a port of its own.");
        }

        return process;
    }

    /// <summary>These settings with what a running process can take from newer ones, and the keys of the changes that it cannot.</summary>
    public (ProcessSettings Settings, List<string> NeedRestart) ReloadedFrom(ProcessSettings newer)
    {
        var (listenMoves, adminMoves) = ($"{Listen}" != $"{newer.Listen}", $"{AdminListen}" != $"{newer.AdminListen}");
        (string Key, bool HasChanged)[] fixedAtStart =
        [
            ("listen", listenMoves), ("admin.listen", adminMoves), ("http2Only", Http2Only != newer.Http2Only), ("log", Log != newer.Log),
            ("data, retention or journal", Journal != newer.Journal), ("limits.inspectionMemory", InspectionMemory != newer.InspectionMemory),
            ("limits.historyMemory", HistoryMemory != newer.HistoryMemory),
        ];
        var reloaded = this with
        {
            Listen = listenMoves ? Listen : newer.Listen,
            AdminListen = adminMoves ? AdminListen : newer.AdminListen,

            // A file that moves the port to loopback needs no token, but the port has not moved yet.
            AdminToken = newer.AdminToken ?? (AdminListen.IsLoopback ? null : AdminToken),
            Shutdown = newer.Shutdown,
        };
        return (reloaded, [.. fixedAtStart.Where(setting => setting.HasChanged).Select(setting => setting.Key)]);
    }
}
