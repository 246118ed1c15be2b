using System.Data.Common;
using Citations.Gateway.Ports;
using Citations.Gateway.Telemetry;
using Citations.Sinks.Journal;

namespace Citations.Gateway.Admin;

/// <summary>The admin port: the records, the board, the probes and the metrics.</summary>
internal static class AdminApp
{
    private const int LargestRequest = 32 << 20;

    public static WebApplication Build(GatewayState state, ILoggerFactory logging)
    {
        var builder = Listener.CreateBuilder(() => state.Config.Process.AdminListen, logging, kestrel => kestrel.Limits.MaxRequestBodySize = LargestRequest);
        GatewayTelemetry.AddTo(builder, state.Config);
        var app = builder.Build();
        app.Use(AnswerWithProblemsAsync);
        app.Use(new AdminGuard(() => state.Config.Process.AdminToken).InvokeAsync);

        var citations = new CitationEndpoints(state);
        var feeds = new FeedEndpoints(state, app.Lifetime.ApplicationStopping);
        var exchanges = new ExchangeEndpoints(state);
        var counts = new CountEndpoints(state);
        app.MapGet("/v1/citations", citations.ListAsync);
        app.MapDelete("/v1/citations", citations.DeleteAsync);
        app.MapPost("/v1/citations", citations.CreateAsync);
        app.MapGet("/v1/citations/{id}", citations.GetAsync);
        app.MapGet("/v1/citations/stream", (Delegate)feeds.StreamAsync);
        app.MapGet("/v1/citations/export", (Delegate)feeds.ExportAsync);
        app.MapGet("/v1/exchanges", exchanges.ListAsync);
        app.MapGet("/v1/exchanges/{id}", exchanges.GetAsync);
        app.MapGet("/v1/quality", counts.GetQualityAsync);
        app.MapGet("/v1/sources", counts.GetSourcesAsync);
        app.MapGet("/v1/filters", counts.GetFiltersAsync);
        app.MapGet("/v1/stats", counts.GetStatsAsync);
        Probes.Map(app, state);
        GatewayTelemetry.MapMetrics(app);
        BoardFiles.Map(app);
        return app;
    }

    private static async Task AnswerWithProblemsAsync(HttpContext context, RequestDelegate next)
    {
        var response = context.Response;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers.ContentSecurityPolicy = BoardFiles.Policy;
        response.Headers["Referrer-Policy"] = "no-referrer";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        string? detail = null;
        try
        {
            await next(context);
        }
        catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
        {
            return;
        }
        catch (Exception error) when (error is DbException or JournalException or BadHttpRequestException && !response.HasStarted)
        {
            (response.StatusCode, detail) = error is BadHttpRequestException bad
                ? (bad.StatusCode, bad.Message)
                : (StatusCodes.Status503ServiceUnavailable, $"The store cannot be used: {error.Message}");
        }

        if (response is { HasStarted: false, StatusCode: >= 400 })
        {
            await Results.Problem(detail, statusCode: response.StatusCode).ExecuteAsync(context);
        }
    }
}
