using Microsoft.Extensions.Logging;

namespace Citations.Sinks;

/// <summary>Every log line of this library. None takes a record's text or a sink's credentials.</summary>
internal static partial class Log
{
    [LoggerMessage(101, LogLevel.Error, "The journal cannot be written; records wait in memory: {Cause}")]
    public static partial void JournalFailed(ILogger logger, string cause);

    [LoggerMessage(102, LogLevel.Information, "The journal can be written again")]
    public static partial void JournalRecovered(ILogger logger);

    [LoggerMessage(103, LogLevel.Error, "The journal's queue is full; {Dropped} records have been dropped so far")]
    public static partial void QueueFull(ILogger logger, long dropped);

    [LoggerMessage(104, LogLevel.Error, "{Lost} records could not be stored before the journal closed")]
    public static partial void LostAtClose(ILogger logger, int lost);

    [LoggerMessage(110, LogLevel.Warning, "Sink {Sink} failed, and will be tried again: {Cause}")]
    public static partial void SinkFailed(ILogger logger, string sink, string cause);
}
