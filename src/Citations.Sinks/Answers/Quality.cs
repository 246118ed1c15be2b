using System.Data.Common;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Answers;

/// <summary>How the answers with one route, model, day or label have cited.</summary>
internal sealed record QualityRow(
    string Key, long Answers, long AnswersWithSources, long AnswersCited, long AnswersWithProblem,
    long Citations, long Wrong, long Unsupported, long Unchecked)
{
    public QualityRow Plus(QualityRow other) => new(
        Key,
        Answers + other.Answers,
        AnswersWithSources + other.AnswersWithSources,
        AnswersCited + other.AnswersCited,
        AnswersWithProblem + other.AnswersWithProblem,
        Citations + other.Citations,
        Wrong + other.Wrong,
        Unsupported + other.Unsupported,
        Unchecked + other.Unchecked);
}

/// <summary>Adds up every matching exchange's counts, by one thing that they have.</summary>
internal static class Quality
{
    public const string LabelPrefix = "label.";

    public static IReadOnlyList<string> Groupings { get; } = ["route", "model", "day"];

    /// <summary>Days come newest first, and the others by their number of answers. An exchange with no such value is in no row.</summary>
    /// <param name="store">The store.</param>
    /// <param name="query">The exchanges.</param>
    /// <param name="by">One of <see cref="Groupings"/>, or a label's name after <see cref="LabelPrefix"/>.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    public static async Task<List<QualityRow>> CompareAsync(
        this CitationStore store, ExchangeQuery query, string by, CancellationToken cancellationToken)
    {
        var dialect = store.Dialect;
        var label = by.StartsWith(LabelPrefix, StringComparison.Ordinal) ? by[LabelPrefix.Length..] : null;
        var key = by switch { "route" or "model" => by, "day" => dialect.Day, _ => dialect.LabelsText };
        string Write(SqlText sql, DbConnection _)
        {
            dialect.AddExchanges(query, sql);
            sql.Where($"{key} IS NOT NULL");
            return $"""
                SELECT {key}, count(*), sum(has_sources), count(nullif(cited, 0)), count(nullif(problems, 0)),
                    sum(cited), sum(wrong), sum(unsupported), sum(unchecked)
                FROM {dialect.Exchanges} {sql.WhereClause}
                GROUP BY 1
                """;
        }

        // It is cheaper to read each set of labels once than each exchange's.
        string? KeyOf(QualityRow row) => label is null ? row.Key : CitationColumns.LabelsIn(row.Key)!.GetValueOrDefault(label);
        var groups = await store.AgainAfterRepairAsync(async () =>
        {
            Dictionary<string, QualityRow> sums = [];
            await foreach (var row in store.ReadAsync(QueryGates.Counting, Write, Read, cancellationToken))
            {
                if (KeyOf(row) is { } name)
                {
                    sums[name] = sums.GetValueOrDefault(name)?.Plus(row) ?? row with { Key = name };
                }
            }

            return sums.Values;
        });
        return by == "day"
            ? [.. groups.OrderByDescending(row => row.Key, StringComparer.Ordinal)]
            : [.. groups.OrderByDescending(row => row.Answers).ThenBy(row => row.Key, StringComparer.Ordinal)];
    }

    private static QualityRow Read(DbDataReader row) => new(
        row.GetString(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3), row.GetInt64(4),
        row.GetInt64(5), row.GetInt64(6), row.GetInt64(7), row.GetInt64(8));
}
