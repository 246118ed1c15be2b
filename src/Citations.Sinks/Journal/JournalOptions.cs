namespace Citations.Sinks.Journal;

/// <summary>Where the journal lives, and how much it keeps.</summary>
public sealed record JournalOptions
{
    /// <summary>The data folder. The default is <c>data</c>, in the working directory.</summary>
    public string Folder { get; init; } = "data";

    /// <summary>How long a record is kept, once every sink has it. The default is 30 days.</summary>
    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(30);

    /// <summary>The size, in bytes, past which the oldest records go whether or not they were delivered. The default is 10 GB.</summary>
    public long MaxSize { get; init; } = 10L << 30;

    /// <summary>The clock. The default is the system's.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>The most memory, in bytes, for records that wait to be stored. The default is 128 MB.</summary>
    public long QueueSize { get; init; } = 128 << 20;
}
