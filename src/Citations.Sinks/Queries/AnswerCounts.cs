using Citations.Core.Records;

namespace Citations.Sinks.Queries;

/// <summary>How many citations there are, and how many of them are of each kind. A problem is wrong, or unsupported, or both.</summary>
internal readonly record struct AnswerCounts(long Citations, long Wrong, long Unsupported, long Unchecked, long Problems)
{
    public static AnswerCounts Of(List<CitationRecord> records) => new(
        records.Count(record => record.Role == CitationRole.Cited),
        records.Count(record => record.IsWrong),
        records.Count(record => record.Support == SupportResult.Unsupported),
        records.Count(record => record.Verdict == Verdict.Unchecked),
        records.Count(record => record.IsProblem));
}

/// <summary>What an exchange's row keeps of its records and sources, so that no page has to read those.</summary>
/// <param name="Id">The exchange.</param>
/// <param name="Changes">How often its records had changed when they were read. If they have changed again, this is not stored.</param>
/// <param name="HasSources">Whether it cited, or was a whole answer that could have.</param>
/// <param name="Counts">Of its records.</param>
/// <param name="SourceCounts">As <see cref="Queries.SourceCounts"/> writes them.</param>
/// <param name="Words">What a search finds it by.</param>
internal sealed record CountedAnswer(string Id, int Changes, bool HasSources, AnswerCounts Counts, string SourceCounts, string Words)
{
    public static IReadOnlyList<Column<CountedAnswer>> Columns { get; } =
    [
        new("counted", Number: answer => answer.Changes),
        new("has_sources", Number: answer => answer.HasSources ? 1 : 0),
        new("cited", Number: answer => (int)answer.Counts.Citations),
        new("wrong", Number: answer => (int)answer.Counts.Wrong),
        new("unsupported", Number: answer => (int)answer.Counts.Unsupported),
        new("unchecked", Number: answer => (int)answer.Counts.Unchecked),
        new("problems", Number: answer => (int)answer.Counts.Problems),
        new("source_counts", answer => answer.SourceCounts),
    ];
}
