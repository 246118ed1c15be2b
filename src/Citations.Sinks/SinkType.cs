using Citations.Core.Settings;
using Citations.Sinks.Delivery;

namespace Citations.Sinks;

/// <summary>One value of a sink's <c>type</c> setting.</summary>
internal abstract class SinkType
{
    public static IReadOnlyList<SinkType> All { get; } =
    [
        new Jsonl.JsonlSinkType(),
        new Webhook.WebhookSinkType(),
        new Postgres.PostgresSinkType(),
        new Kafka.KafkaSinkType(),
        new Otlp.OtlpSinkType(),
    ];

    public abstract string Name { get; }

    public virtual bool CanAnswerQueries => false;

    /// <summary>Reads the sink's own settings, and returns what opens it. Reading connects to nothing.</summary>
    public abstract Func<ICitationSink> Read(SettingsReader settings, DeliveryOptions delivery);
}
