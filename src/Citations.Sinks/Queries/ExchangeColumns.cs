using System.Data.Common;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Citations.Core.Records;

namespace Citations.Sinks.Queries;

/// <summary>The columns that an exchange is stored in. Its details have a table of their own, so that counting does not read them.</summary>
internal static class ExchangeColumns
{
    public static IReadOnlyList<Column<ExchangeSummary>> All { get; } =
    [
        new("id", exchange => exchange.Id),
        new("started_at", exchange => UtcTimeConverter.Format(exchange.StartedAt)),
        new("ended_at", exchange => UtcTimeConverter.Format(exchange.EndedAt)),
        new("outcome", exchange => WireName.Of(exchange.Outcome)),
        new("route", exchange => exchange.Route),
        new("dialect", exchange => exchange.Dialect),
        new("model", exchange => exchange.Model),
        new("response_id", exchange => exchange.ResponseId),
        new("trace_id", exchange => exchange.TraceId),
        new("status", Number: exchange => exchange.Status),
        new("notes", exchange => exchange.Notes is { } notes ? JsonSerializer.Serialize(notes, RecordJson.Context.IReadOnlyListString) : null),
        new("labels", exchange => CitationColumns.JsonOf(exchange.Labels)),
    ];

    public static string Names { get; } = string.Join(", ", All.Select(column => column.Name));

    public static IReadOnlyList<Column<ExchangeSummary>> Details { get; } =
    [
        new("id", exchange => exchange.Id),
        new("sources", exchange => exchange.Sources is { } sources ? JsonSerializer.Serialize(sources, SourcesJson) : null),
        new("question", exchange => exchange.Question),
        new("answer", exchange => exchange.Answer),
    ];

    /// <summary>For a table that is joined with its details by <c>USING (id)</c>.</summary>
    public static string NamesWithDetails { get; } = $"{Names}, sources, question, answer";

    private static JsonTypeInfo<IReadOnlyList<ExchangeSource>> SourcesJson =>
        RecordJson.Context.IReadOnlyListExchangeSource;

    public static bool HasDetails(ExchangeSummary exchange) =>
        exchange is not { Sources: null, Question: null, Answer: null };

    /// <summary>Reads a row that starts with <see cref="NamesWithDetails"/>.</summary>
    public static ExchangeSummary ReadWithDetails(DbDataReader row) =>
        Read(row) with
        {
            Sources = row.SourcesAt(All.Count),
            Question = row.TextAt(All.Count + 1),
            Answer = row.TextAt(All.Count + 2),
        };

    public static IReadOnlyList<ExchangeSource>? SourcesAt(this DbDataReader row, int ordinal) =>
        row.TextAt(ordinal) is { } json ? JsonSerializer.Deserialize(json, SourcesJson) : null;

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
        Notes = row.TextAt(10) is { } notes ? JsonSerializer.Deserialize(notes, RecordJson.Context.IReadOnlyListString) : null,
        Labels = row.LabelsAt(11),
    };
}
