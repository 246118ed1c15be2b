namespace Citations.Yarp.Telemetry;

/// <summary>What became of a question for a judge. All but the first two leave the lexical result.</summary>
internal enum JudgeOutcome
{
    Answered,

    /// <summary>The same claim and passage had been asked about.</summary>
    Cached,

    /// <summary>It could not be reached, or answered with an error.</summary>
    Failed,

    Timeout,

    Unintelligible,

    /// <summary>It had kept failing, and was not asked.</summary>
    BreakerOpen,

    /// <summary>The queue was full, or the question had waited too long in it.</summary>
    Overloaded,

    /// <summary>The process was stopping.</summary>
    Stopped,
}
