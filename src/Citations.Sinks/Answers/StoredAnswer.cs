using System.Data.Common;
using Citations.Core.Records;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Answers;

/// <summary>An exchange with its records, which have only the fields that name and rate their sources, and their claims.</summary>
internal sealed record StoredAnswer(ExchangeSummary Exchange, int Changes, List<CitationRecord> Records)
{
    private const string RecordColumns = "exchange_id, role, verdict, support, reference_id, file_id, url, title, document_index";

    /// <summary>The name and title of each source that has a name, as listed and then as recorded.</summary>
    public IEnumerable<(string? Url, string? Title)> Sources => (Exchange.Sources ?? []).Select(source => (source.Url, source.Title))
        .Concat(Records.Where(record => record.SourceName is not null).Select(record => (record.Url, record.Title)))
        .Where(source => (source.Url ?? source.Title) is not null);

    /// <summary>Reads the exchanges first, so that a record which changes meanwhile shows in the next count of changes.</summary>
    /// <param name="store">The store.</param>
    /// <param name="choose">Writes what follows "id" in the condition on the exchanges.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    public static async Task<List<StoredAnswer>> ReadAsync(
        CitationStore store, Func<SqlText, string> choose, CancellationToken cancellationToken)
    {
        var dialect = store.Dialect;
        string Exchanges(SqlText sql, DbConnection _) => $"""
            SELECT {ExchangeColumns.Names}, sources, question, substr(answer, 1, {SearchWords.MostCharacters}), changes
            FROM {dialect.Exchanges} LEFT JOIN {dialect.Details} USING (id)
            WHERE id {choose(sql)}
            """;
        var answers = await store.ReadAsync(QueryGates.Paging, Exchanges, Read, cancellationToken)
            .ToDictionaryAsync(answer => answer.Exchange.Id, cancellationToken: cancellationToken);
        var records = answers.Count == 0
            ? AsyncEnumerable.Empty<CitationRecord>()
            : RecordsOf(store, answers.Keys, cancellationToken);
        await foreach (var record in records)
        {
            answers[record.ExchangeId!].Records.Add(record);
        }

        return [.. answers.Values];
    }

    public static IAsyncEnumerable<CitationRecord> RecordsOf(
        CitationStore store, IEnumerable<string> exchanges, CancellationToken cancellationToken)
    {
        string Write(SqlText sql, DbConnection _) =>
            $"""
            SELECT {RecordColumns}, substr(claim_text, 1, 1000)
            FROM citations
            WHERE exchange_id {store.Dialect.IsAnyOf(sql, exchanges)}
            """;
        return store.ReadAsync(QueryGates.Paging, Write, ReadRecord, cancellationToken);
    }

    public CountedAnswer Count()
    {
        var counts = AnswerCounts.Of(Records);
        var byName = Records.ToLookup(record => record.SourceName);
        var sources = Sources.Select(source => source.Url ?? source.Title!).Distinct().Select(name =>
        {
            var own = AnswerCounts.Of([.. byName[name]]);
            return new SourceCounts(SourceCounts.HashOf(name), own.Citations, own.Wrong, own.Unsupported);
        });

        // An exchange from before sources were listed has only its note to show that it had some.
        var hadSources = Exchange.Sources?.Count > 0
            || Records.Count > 0
            || Exchange.Notes?.Contains(ExchangeSummary.NoneCited) == true;
        var couldCite = counts.Citations > 0 || (hadSources && Exchange.Outcome == ExchangeOutcome.Completed);
        return new(Exchange.Id, Changes, couldCite, counts, SourceCounts.Write(sources), Words());
    }

    /// <summary>What a search finds it by: what was said, and the names of its sources.</summary>
    public string Words()
    {
        var said = Exchange.Answer is { } answer ? [answer] : Records.Select(record => record.ClaimText);
        var names = Sources.SelectMany(source => new[] { source.Title, source.Url });
        var ids = (Exchange.Sources ?? []).Select(source => source.ReferenceId);
        return SearchWords.Of($"{Searchable(said.Prepend(Exchange.Question))} {Searchable(names.Concat(ids))}");
    }

    private static string Searchable(IEnumerable<string?> texts) => SearchWords.Searchable(string.Join(' ', texts.Distinct()));

    private static StoredAnswer Read(DbDataReader row) =>
        new(ExchangeColumns.ReadWithDetails(row), row.GetInt32(row.FieldCount - 1), []);

    private static CitationRecord ReadRecord(DbDataReader row) => new()
    {
        Id = "",
        CreatedAt = default,
        Type = "",
        ExchangeId = row.GetString(0),
        Role = WireName.Parse<CitationRole>(row.GetString(1)) ?? default,
        Verdict = WireName.Parse<Verdict>(row.TextAt(2) ?? ""),
        Support = WireName.Parse<SupportResult>(row.TextAt(3) ?? ""),
        ReferenceId = row.TextAt(4),
        FileId = row.TextAt(5),
        Url = row.TextAt(6),
        Title = row.TextAt(7),
        DocumentIndex = row.NumberAt(8),
        ClaimText = row.TextAt(9),
    };
}
