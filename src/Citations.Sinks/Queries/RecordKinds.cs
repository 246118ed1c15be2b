using Citations.Core.Records;

namespace Citations.Sinks.Queries;

/// <summary>What it is for a record to be wrong, to be a problem and to be of a source: in code, and the same in SQL.</summary>
internal static class RecordKinds
{
    public const string Wrong = "verdict IN ('mismatch', 'out_of_range', 'unknown_source')";
    public const string Problem = $"({Wrong} OR support = 'unsupported')";
    public const string Source = "CASE WHEN verdict = 'unknown_source' THEN NULL ELSE coalesce(url, title) END";

    extension(CitationRecord record)
    {
        public bool IsWrong => Verdicts.IsWrong(record.Verdict);

        public bool IsProblem => record.IsWrong || record.Support == SupportResult.Unsupported;

        /// <summary>An invented id is no source.</summary>
        public string? SourceName => record.Verdict == Verdict.UnknownSource ? null : record.Url ?? record.Title;
    }

    /// <summary>The conditions for a query's filters on these, which need only the columns <c>verdict</c> and <c>support</c>.</summary>
    public static IEnumerable<string> ConditionsOf(CitationQuery query) => new[] { (query.IsWrong, Is: Wrong), (query.IsProblem, Is: Problem) }
        .Where(filter => filter.Item1 is not null)
        .Select(filter => filter.Item1 == true ? filter.Is : $"({filter.Is}) IS NOT TRUE");
}
