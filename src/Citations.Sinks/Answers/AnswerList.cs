using System.Data.Common;
using Citations.Core.Records;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Answers;

/// <summary>An exchange in a list, with the start of its question, or where that was not kept, of its first claim.</summary>
internal sealed record ListedAnswer(ExchangeSummary Exchange, bool HasSources, AnswerCounts Counts, string? FirstClaim);

/// <summary>The last exchange of the page before.</summary>
internal readonly record struct AnswerCursor(DateTimeOffset EndedAt, string Id);

/// <summary>Reads exchanges a page at a time, the newest first.</summary>
internal static class AnswerList
{
    private const int LongestPreview = 500;

    public static Task<List<ListedAnswer>> ListAnswersAsync(
        this CitationStore store, ExchangeQuery query, AnswerCursor? cursor, int limit, CancellationToken cancellationToken)
    {
        var dialect = store.Dialect;
        string Write(SqlText sql, DbConnection _)
        {
            dialect.AddExchanges(query, sql);
            if (cursor is var (time, id))
            {
                var endedAt = sql.Value(dialect.Storable(time));
                sql.Where($"ended_at <= {endedAt} AND (ended_at < {endedAt} OR id < {sql.Value(dialect.Storable(id))})");
            }

            return $"""
                SELECT page.*,
                    (SELECT substr(question, 1, {LongestPreview}) FROM {dialect.Details} AS detail WHERE detail.id = page.id),
                    (SELECT substr(claim_text, 1, {LongestPreview}) FROM citations
                     WHERE exchange_id = page.id AND claim_text IS NOT NULL
                     ORDER BY claim_start LIMIT 1)
                FROM (
                    SELECT {ExchangeColumns.Names}, has_sources, cited, wrong, unsupported, unchecked, problems
                    FROM {dialect.Exchanges} {sql.WhereClause}
                    ORDER BY ended_at DESC, id DESC LIMIT {sql.Value(limit)}) AS page
                ORDER BY ended_at DESC, id DESC
                """;
        }

        return store.AgainAfterRepairAsync(() =>
            store.ReadAsync(QueryGates.Paging, Write, Read, cancellationToken).ToListAsync(cancellationToken).AsTask());
    }

    private static ListedAnswer Read(DbDataReader row)
    {
        var first = ExchangeColumns.All.Count;
        int Count(int column) => row.GetInt32(first + column);
        var question = row.TextAt(first + 6);
        return new(
            ExchangeColumns.Read(row) with { Question = question },
            HasSources: Count(0) > 0,
            new(Count(1), Count(2), Count(3), Count(4), Count(5)),
            question is null ? row.TextAt(first + 7) : null);
    }
}
