namespace Citations.Core.Hosting;

/// <summary>A record that waits for a slow check.</summary>
internal sealed class PendingRecord(CitationRecord record, Func<CancellationToken, CheckedRecord> check)
{
    /// <summary>How long the end of a response waits for the checks that are still running.</summary>
    public static TimeSpan LongestWait { get; } = TimeSpan.FromSeconds(2);

    /// <summary>Whether the check reads a PDF, which can take seconds and a deep stack. Any other takes time in step with its text.</summary>
    public bool ReadsPdf { get; init; }

    /// <summary>The record as it stands: without its support, and if its verdict is what waits, with why that is <c>unchecked</c>.</summary>
    public CheckedRecord Unchecked => new(record);

    public CheckedRecord Run(CancellationToken cancellationToken) => check(cancellationToken);
}

/// <summary>A record with all that the engine can say of it, and what a judge would have to be asked.</summary>
internal readonly record struct CheckedRecord(CitationRecord Record, SupportQuestion? Question = null);

/// <summary>What a judge is asked.</summary>
/// <param name="Claim">With the sentence before it, if it leans on that.</param>
/// <param name="Passage">All the passages that are cited for it.</param>
/// <param name="Doubt">Why a "no" would not count against the source.</param>
/// <param name="Lack">The claim's words that the passage lacks, which may explain a "no".</param>
internal sealed record SupportQuestion(string Claim, string Passage, string? Doubt, string? Lack);
