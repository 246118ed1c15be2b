using Citations.Gateway.Configuration;
using Citations.Gateway.Hosting;
using Citations.Sinks.Journal;

namespace Citations.Gateway.Admin;

/// <summary>The admin port: the records and the probes.</summary>
internal static class AdminApp
{
    public static WebApplication Build(ProcessSettings settings, SqliteJournal journal, ILoggerFactory logging)
    {
        var app = Listener.CreateBuilder(settings.AdminListen, logging).Build();
        app.Use(new AdminGuard(settings.AdminToken).InvokeAsync);
        app.MapGet("/healthz", () => Results.Json(new { status = journal.Failure is null ? "ok" : "degraded" }));
        app.MapGet("/v1/citations", new CitationEndpoints(new JournalStore(journal)).ListAsync);
        return app;
    }
}
