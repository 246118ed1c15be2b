using Citations.Core.Records;
using Microsoft.Extensions.Logging;

namespace Citations.Yarp.Telemetry;

/// <summary>A record's support as the GenAI conventions' event. OpenTelemetry's events are logs, and this one has no text from the exchange.</summary>
internal static class EvaluationEvent
{
    public const string Category = "Citations.Yarp.Evaluation";

    /// <summary>There is one for each citation, which an app's own console should not show unasked.</summary>
    public const LogLevel Level = LogLevel.Debug;

    private static readonly EventId Id = new(8, "gen_ai.evaluation.result");

    public static void Write(ILogger logger, CitationRecord record)
    {
        if (!logger.IsEnabled(Level))
        {
            return;
        }

        List<KeyValuePair<string, object?>> attributes =
        [
            new("gen_ai.evaluation.name", "citation_support"),
            new("gen_ai.evaluation.score.value", record.SupportScore),
            new("gen_ai.evaluation.score.label", WireName.Of(record.Support!.Value)),
            new("gen_ai.response.id", ExchangeSpan.Short(record.ResponseId)),
            new("citations.support_by", record.SupportBy),
            new("citations.record_id", record.Id),
            new("citations.exchange_id", record.ExchangeId),
            new("citations.route", record.Route),
        ];
        attributes.RemoveAll(attribute => attribute.Value is null);
        logger.Log(Level, Id, attributes, exception: null, static (_, _) => Id.Name!);
    }
}
