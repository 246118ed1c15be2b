using Microsoft.Extensions.Logging;

namespace Citations.Yarp.Telemetry;

/// <summary>Every log line of this library. None takes a header, a query string or text from a body.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Error, "Exchange {ExchangeId} passed on unread after a fault: {FaultType} {StackTrace}")]
    public static partial void Fault(ILogger logger, string exchangeId, string faultType, string? stackTrace);

    [LoggerMessage(2, LogLevel.Warning, "Exchange {ExchangeId} ended before its records were stored: {Cause}")]
    public static partial void CommitMissed(ILogger logger, string exchangeId, string cause);
}
