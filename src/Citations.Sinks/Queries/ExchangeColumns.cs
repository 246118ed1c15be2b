using System.Data.Common;
using Citations.Core.Records;

namespace Citations.Sinks.Queries;

/// <summary>The <c>exchanges</c> table's columns.</summary>
internal static class ExchangeColumns
{
    public const string Names = "id, started_at, ended_at, outcome, route, dialect, model, response_id, trace_id, status";

    /// <summary>Reads a row that starts with <see cref="Names"/>.</summary>
    public static ExchangeSummary Read(DbDataReader row) => new()
    {
        Id = row.GetString(0),
        StartedAt = row.TimeAt(1),
        EndedAt = row.TimeAt(2),
        Outcome = WireName.Parse<ExchangeOutcome>(row.GetString(3)) ?? default,
        Route = row.TextAt(4),
        Dialect = row.TextAt(5),
        Model = row.TextAt(6),
        ResponseId = row.TextAt(7),
        TraceId = row.TextAt(8),
        Status = row.NumberAt(9),
    };
}
