using Citations.Core.Records;
using Microsoft.Extensions.Logging;
using Yarp.ReverseProxy.Forwarder;

namespace Citations.Yarp.Telemetry;

/// <summary>Every log line of this library. None takes a header, a query string or text from a body.</summary>
internal static partial class Log
{
    /// <summary>Operators filter on this, so it does not follow a type's name.</summary>
    public const string Category = "Citations.Yarp.ProxiedExchange";

    [LoggerMessage(1, LogLevel.Error, "Exchange {ExchangeId} passed on unread after a fault: {FaultType} {StackTrace}")]
    public static partial void Fault(ILogger logger, string exchangeId, string faultType, string? stackTrace);

    [LoggerMessage(2, LogLevel.Warning, "Exchange {ExchangeId} ended before its records were stored: {Cause}")]
    public static partial void CommitMissed(ILogger logger, string exchangeId, string cause);

    [LoggerMessage(3, LogLevel.Warning, "Route {Route} could not reach its upstream: {Stage}, {Cause}")]
    public static partial void UpstreamFailed(ILogger logger, string route, ForwarderError stage, string cause);

    [LoggerMessage(4, LogLevel.Warning, "Route {Route} is pausing its requests to {Upstream}, which keeps failing")]
    public static partial void BreakerOpened(ILogger logger, string route, string upstream);

    [LoggerMessage(5, LogLevel.Debug, "Exchange {ExchangeId} on route {Route} ended as {Outcome} with status {Status} and {Cited} citations")]
    public static partial void ExchangeEnded(ILogger logger, string exchangeId, string? route, ExchangeOutcome outcome, int? status, int cited);

    [LoggerMessage(6, LogLevel.Warning, "Exchange {ExchangeId} on route {Route} broke off in the middle of its response: {Stage}, {Cause}")]
    public static partial void ResponseBroke(ILogger logger, string? exchangeId, string route, ForwarderError stage, string cause);

    [LoggerMessage(7, LogLevel.Warning, "Route {Route} got no answer from its judge, and keeps the lexical result: {Cause}")]
    public static partial void JudgeFailed(ILogger logger, string route, string cause);
}
