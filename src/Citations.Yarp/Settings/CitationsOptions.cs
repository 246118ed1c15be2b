namespace Citations.Yarp;

/// <summary>Settings for the whole app. A route's own are in its metadata.</summary>
public sealed class CitationsOptions
{
    /// <summary>The memory, in bytes, that all exchanges together may hold for inspection. Past it they pass unread. The default is 1 GB.</summary>
    public long InspectionMemory { get; set; } = 1L << 30;

    /// <summary>The memory, in bytes, for the turns that a later request can continue from. The oldest go first. The default is 64 MB.</summary>
    public long HistoryMemory { get; set; } = Core.Hosting.AnswerMemory.DefaultHistoryBytes;
}
