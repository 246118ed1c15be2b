using Citations.Gateway.Ports;

namespace Citations.Gateway.Admin;

/// <summary>Health and readiness. Trouble with the journal or a sink shows here, but fails neither: traffic still flows, and a restart would lose the queue.</summary>
internal static class Probes
{
    public static void Map(WebApplication app, GatewayState state)
    {
        app.MapGet("/healthz", () => AdminJson.Result(Health(state))).AllowAnonymous();
        app.MapGet("/readyz", () => Readiness(state)).AllowAnonymous();
    }

    private static IResult Readiness(GatewayState state) => state.IsReady
        ? AdminJson.Result(new { Status = "ready" })
        : AdminJson.Result(new { Status = "not_ready" }, StatusCodes.Status503ServiceUnavailable);

    private static object Health(GatewayState state)
    {
        var (journal, sinks) = (state.Journal, state.Sinks.Statuses.ToList());
        var (error, damaged) = (journal.Trouble, journal.File.DamagedCopies());
        var isWell = error is null && damaged.Count == 0 && !sinks.Exists(sink => sink.IsFailing || sink.SetAside > 0);
        return new
        {
            Status = isWell ? "ok" : "degraded",
            Journal = new { Error = error, journal.Queued, journal.Dropped, DamagedFiles = damaged.Count > 0 ? damaged : null },
            Sinks = sinks.ToDictionary(sink => sink.Name, sink => new { Failing = sink.IsFailing, sink.Backlog, sink.SetAside, sink.Dropped }),
        };
    }
}
