using Citations.Core.Records;

namespace Citations.Sinks.Queries;

internal static class RecordSize
{
    /// <summary>Roughly the memory that a record takes, for bounding queues and batches.</summary>
    public static long EstimateBytes(this CitationRecord record) => 768 + 2L * (
        (long)(record.CitedText?.Length ?? 0) + (record.ClaimText?.Length ?? 0) + (record.Native?.Length ?? 0)
        + (record.Url?.Length ?? 0) + (record.Title?.Length ?? 0) + (record.ContextNote?.Length ?? 0)
        + (record.Marker?.Length ?? 0) + (record.VerdictDetail?.Length ?? 0)
        + (record.SupportDetail?.Length ?? 0) + (record.EvidenceText?.Length ?? 0));

    public static long EstimateBytes(this ExchangeSummary exchange) => 512 + 2L * (
        (long)(exchange.Question?.Length ?? 0) + (exchange.Answer?.Length ?? 0) + (exchange.Notes?.Sum(note => note.Length) ?? 0)
        + (exchange.Sources?.Sum(source => 48 + (source.Url?.Length ?? 0) + (source.Title?.Length ?? 0)) ?? 0));
}
