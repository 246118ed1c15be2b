namespace Citations.Sinks;

/// <summary>The sink will never take something in this batch. The batch is split until the records at fault are found and set aside. A sink that refuses every record is taken to be down.</summary>
public sealed class SinkRefusedException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The sink cannot take the batch now, and has said when to come back. Any other exception is retried too, with backoff.</summary>
public sealed class SinkBusyException(string message, TimeSpan retryAfter) : Exception(message)
{
    /// <summary>How long to wait.</summary>
    public TimeSpan RetryAfter => retryAfter;
}
