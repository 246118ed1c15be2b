using Microsoft.Extensions.Logging;

namespace Citations.Sinks.Delivery;

/// <summary>Every log line of delivery. None takes a record's text or a sink's credentials.</summary>
internal static partial class DeliveryLog
{
    [LoggerMessage(110, LogLevel.Warning, "Sink {Sink} failed, and will be tried again: {Cause}")]
    public static partial void SinkFailed(ILogger logger, string sink, string cause);

    [LoggerMessage(111, LogLevel.Warning, "Sink {Sink} refused record {RecordId}, which is set aside: {Cause}")]
    public static partial void SetAside(ILogger logger, string sink, string recordId, string cause);

    [LoggerMessage(115, LogLevel.Warning, "Sink {Sink} refused exchange {ExchangeId}, which is not sent again: {Cause}")]
    public static partial void ExchangeRefused(ILogger logger, string sink, string exchangeId, string cause);

    [LoggerMessage(114, LogLevel.Error, "Sink {Sink} could not be pruned, and will be tried again: {Cause}")]
    public static partial void PruningFailed(ILogger logger, string sink, string cause);

    [LoggerMessage(113, LogLevel.Warning, "Sink {Sink} is {Backlog} records behind; they stay in the journal for the next start")]
    public static partial void LeftUndelivered(ILogger logger, string sink, long backlog);
}
