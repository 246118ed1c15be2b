using Citations.Core.Settings;
using Citations.Sinks.Journal;

namespace Citations.Gateway.Configuration;

/// <summary>The settings that are not a route's or a sink's.</summary>
internal sealed record ProcessSettings
{
    public required ListenAddress Listen { get; init; }

    public required ListenAddress AdminListen { get; init; }

    public required string? AdminToken { get; init; }

    public required JournalOptions Journal { get; init; }

    public static ProcessSettings Read(SettingsReader settings)
    {
        var journal = new JournalOptions();
        var process = new ProcessSettings
        {
            Listen = ListenAddress.Read(settings, "listen", defaultPort: 8080),
            AdminListen = ListenAddress.Read(settings, "admin.listen", defaultPort: 8081),
            AdminToken = settings.Text("admin.token"),
            Journal = new()
            {
                Folder = settings.Text("data") ?? journal.Folder,
                Retention = settings.Duration("retention", journal.Retention),
                MaxSize = settings.Size("journal.maxSize", journal.MaxSize),
                QueueSize = settings.Size("journal.queueSize", journal.QueueSize),
            },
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
}
