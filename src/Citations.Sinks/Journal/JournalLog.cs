using Microsoft.Extensions.Logging;

namespace Citations.Sinks.Journal;

/// <summary>Every log line of the journal. None takes a record's text or a sink's credentials.</summary>
internal static partial class JournalLog
{
    [LoggerMessage(101, LogLevel.Error, "The journal cannot be written; records wait in memory: {Cause}")]
    public static partial void JournalFailed(ILogger logger, string cause);

    [LoggerMessage(102, LogLevel.Information, "The journal can be written again")]
    public static partial void JournalRecovered(ILogger logger);

    [LoggerMessage(103, LogLevel.Error, "The journal's queue is full; {Dropped} records have been dropped so far")]
    public static partial void QueueFull(ILogger logger, long dropped);

    [LoggerMessage(104, LogLevel.Error, "{Lost} records could not be stored before the journal closed")]
    public static partial void LostAtClose(ILogger logger, int lost);

    [LoggerMessage(105, LogLevel.Error, "The journal is damaged, and is being rebuilt; records wait in memory: {Cause}")]
    public static partial void Damaged(ILogger logger, string cause);

    [LoggerMessage(
        106, LogLevel.Warning, "The journal has been rebuilt with the {Records} records that could be read. The damaged file is kept as {Path}")]
    public static partial void Rebuilt(ILogger logger, long records, string path);

    [LoggerMessage(107, LogLevel.Warning, "A damaged journal is still kept as {Name}. Retention and erasure do not reach it")]
    public static partial void DamagedCopyKept(ILogger logger, string name);

    [LoggerMessage(108, LogLevel.Error, "The journal cannot be pruned or scrubbed, and will be tried again: {Cause}")]
    public static partial void UpkeepFailed(ILogger logger, string cause);

    [LoggerMessage(112, LogLevel.Error, "The journal's size cap or retention dropped {Count} records that sink {Sink} never got")]
    public static partial void Dropped(ILogger logger, string sink, long count);
}
