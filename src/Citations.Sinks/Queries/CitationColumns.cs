using System.Data.Common;
using System.Globalization;
using System.Text.Json;
using Citations.Core.Records;

namespace Citations.Sinks.Queries;

/// <summary>The <c>citations</c> table's columns, which have the record's own names, in the record's order.</summary>
internal static class CitationColumns
{
    public static IReadOnlyList<Column<CitationRecord>> All { get; } =
    [
        new("schema", Number: record => record.Schema),
        new("id", record => record.Id),
        new("created_at", record => UtcTimeConverter.Format(record.CreatedAt)),
        new("exchange_id", record => record.ExchangeId),
        new("route", record => record.Route),
        new("dialect", record => record.Dialect),
        new("model", record => record.Model),
        new("response_id", record => record.ResponseId),
        new("trace_id", record => record.TraceId),
        new("labels", record => JsonOf(record.Labels)),
        new("role", record => WireName.Of(record.Role)),
        new("type", record => record.Type),
        new("reference_id", record => record.ReferenceId),
        new("url", record => record.Url),
        new("title", record => record.Title),
        new("number", Number: record => record.Number),
        new("cited_text", record => record.CitedText),
        new("document_index", Number: record => record.DocumentIndex),
        new("document_title", record => record.DocumentTitle),
        new("file_id", record => record.FileId),
        new("search_result_index", Number: record => record.SearchResultIndex),
        new("start_char_index", Number: record => record.StartCharIndex),
        new("end_char_index", Number: record => record.EndCharIndex),
        new("start_page_number", Number: record => record.StartPageNumber),
        new("end_page_number", Number: record => record.EndPageNumber),
        new("start_block_index", Number: record => record.StartBlockIndex),
        new("end_block_index", Number: record => record.EndBlockIndex),
        new("locator", record => record.Locator),
        new("choice", Number: record => record.Choice),
        new("claim_text", record => record.ClaimText),
        new("claim_start", Number: record => record.ClaimStart),
        new("claim_end", Number: record => record.ClaimEnd),
        new("marker", record => record.Marker),
        new("marker_start", Number: record => record.MarkerStart),
        new("marker_end", Number: record => record.MarkerEnd),
        new("verdict", record => record.Verdict is { } verdict ? WireName.Of(verdict) : null),
        new("verdict_detail", record => record.VerdictDetail),
        new("source_site", record => record.SourceSite),
        new("source_url", record => record.SourceUrl),
        new("context_note", record => record.ContextNote),
        new("native", record => record.Native),
        new("support", record => record.Support is { } support ? WireName.Of(support) : null),
        new("support_score", Real: record => record.SupportScore),
        new("support_by", record => record.SupportBy),
        new("support_detail", record => record.SupportDetail),
        new("evidence_text", record => record.EvidenceText),
        new("better_reference_id", record => record.BetterReferenceId),
    ];

    public static string Names { get; } = string.Join(", ", All.Select(column => column.Name));

    private static Dictionary<string, int> Ordinals { get; } = All.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);

    /// <summary>The columns that a judge's answer changes.</summary>
    public static IReadOnlyList<Column<CitationRecord>> Judged { get; } =
        [Named("support"), Named("support_score"), Named("support_by"), Named("support_detail"), Named("better_reference_id")];

    public static Column<CitationRecord> Named(string name) => All[Ordinals[name]];

    /// <summary>Reads a row that starts with <see cref="Names"/>.</summary>
    public static CitationRecord Read(DbDataReader row)
    {
        string? Text(string name) => row.TextAt(Ordinals[name]);
        int? Number(string name) => row.NumberAt(Ordinals[name]);
        return new()
        {
            Id = Text("id")!,
            CreatedAt = row.TimeAt(Ordinals["created_at"]),
            ExchangeId = Text("exchange_id"),
            Route = Text("route"),
            Dialect = Text("dialect"),
            Model = Text("model"),
            ResponseId = Text("response_id"),
            TraceId = Text("trace_id"),
            Labels = row.LabelsAt(Ordinals["labels"]),
            Role = WireName.Parse<CitationRole>(Text("role")!) ?? default,
            Type = Text("type")!,
            ReferenceId = Text("reference_id"),
            Url = Text("url"),
            Title = Text("title"),
            Number = Number("number"),
            CitedText = Text("cited_text"),
            DocumentIndex = Number("document_index"),
            DocumentTitle = Text("document_title"),
            FileId = Text("file_id"),
            SearchResultIndex = Number("search_result_index"),
            StartCharIndex = Number("start_char_index"),
            EndCharIndex = Number("end_char_index"),
            StartPageNumber = Number("start_page_number"),
            EndPageNumber = Number("end_page_number"),
            StartBlockIndex = Number("start_block_index"),
            EndBlockIndex = Number("end_block_index"),
            Locator = Text("locator"),
            Choice = Number("choice"),
            ClaimText = Text("claim_text"),
            ClaimStart = Number("claim_start"),
            ClaimEnd = Number("claim_end"),
            Marker = Text("marker"),
            MarkerStart = Number("marker_start"),
            MarkerEnd = Number("marker_end"),
            Verdict = WireName.Parse<Verdict>(Text("verdict") ?? ""),
            VerdictDetail = Text("verdict_detail"),
            SourceSite = Text("source_site"),
            SourceUrl = Text("source_url"),
            ContextNote = Text("context_note"),
            Native = Text("native"),
            Support = WireName.Parse<SupportResult>(Text("support") ?? ""),
            SupportScore = row.IsDBNull(Ordinals["support_score"]) ? null : row.GetDouble(Ordinals["support_score"]),
            SupportBy = Text("support_by"),
            SupportDetail = Text("support_detail"),
            EvidenceText = Text("evidence_text"),
            BetterReferenceId = Text("better_reference_id"),
        };
    }

    public static string? JsonOf(IReadOnlyDictionary<string, string>? labels) =>
        labels is null ? null : JsonSerializer.Serialize(labels, RecordJson.Context.IReadOnlyDictionaryStringString);

    public static IReadOnlyDictionary<string, string>? LabelsIn(string? json) =>
        json is null ? null : JsonSerializer.Deserialize(json, RecordJson.Context.IReadOnlyDictionaryStringString);

    public static IReadOnlyDictionary<string, string>? LabelsAt(this DbDataReader row, int ordinal) =>
        LabelsIn(row.TextAt(ordinal));

    public static string? TextAt(this DbDataReader row, int ordinal) => row.IsDBNull(ordinal) ? null : row.GetString(ordinal);

    public static int? NumberAt(this DbDataReader row, int ordinal) => row.IsDBNull(ordinal) ? null : row.GetInt32(ordinal);

    public static DateTimeOffset TimeAt(this DbDataReader row, int ordinal) =>
        row.GetValue(ordinal) is DateTime time ? new(time, TimeSpan.Zero) : DateTimeOffset.Parse(row.GetString(ordinal), CultureInfo.InvariantCulture);
}
