using Citations.Core.Settings;
using Citations.Core.Sources;

namespace Citations.Core.Records;

/// <summary>A record that waits for a slow check. As it stands it is <c>unchecked</c>, and says why.</summary>
internal sealed class PendingRecord(CitationRecord record, Func<CancellationToken, Check> check, RecordContent content)
{
    /// <summary>How long the end of a response waits for the checks that are still running.</summary>
    public static TimeSpan LongestWait { get; } = TimeSpan.FromSeconds(2);

    public CitationRecord Unchecked => record;

    public CitationRecord Run(CancellationToken cancellationToken)
    {
        var result = check(cancellationToken);
        return record with { Verdict = result.Verdict, VerdictDetail = result.DetailFor(content) };
    }
}
