namespace Citations.Sinks.Queries;

/// <summary>How one database spells what the two spell differently, and the conditions that are made of that.</summary>
internal abstract class SqlDialect
{
    /// <summary>No exchange is taken to last longer, which bounds where its records are looked for.</summary>
    private static readonly TimeSpan LongestExchange = TimeSpan.FromDays(1);

    public abstract string Exchanges { get; }

    /// <summary>The table with exchanges' sources and transcripts.</summary>
    public abstract string Details { get; }

    /// <summary>The date in UTC on which an exchange ended.</summary>
    public abstract string Day { get; }

    /// <summary>The <c>labels</c> column as JSON text.</summary>
    public abstract string LabelsText { get; }

    public abstract object Storable(DateTimeOffset time);

    public virtual string Storable(string text) => text;

    /// <summary>What follows a column in a condition that it is one of some texts.</summary>
    public abstract string IsAnyOf(SqlText sql, IEnumerable<string> texts);

    /// <summary>
    /// The condition on which an erasure takes a matching exchange whole. Any other loses its details, and goes with its last
    /// record: one that was only given a source, or whose words are all in its records.
    /// </summary>
    public string GoesWhole(ExchangeQuery query) => !query.IsByDetails ? "TRUE" : query.Search is null ? "FALSE" : $"""
        (EXISTS (SELECT 1 FROM {Details} AS detail WHERE detail.id = {Exchanges}.id AND coalesce(question, answer) IS NOT NULL)
         OR NOT EXISTS (SELECT 1 FROM citations WHERE exchange_id = {Exchanges}.id))
        """;

    public void AddExchanges(ExchangeQuery query, SqlText sql)
    {
        foreach (var column in ExchangeQuery.FilterColumns.Where(query.Equal.ContainsKey))
        {
            sql.Where($"{column} = {sql.Value(Storable(query.Equal[column]))}");
        }

        var flags = new[] { ("problems", query.HasProblem), ("has_sources", query.HasSources), ("cited", query.Cites) };
        foreach (var (column, isAny) in flags)
        {
            sql.WhereAll(isAny is null ? [] : [$"{column} {(isAny.Value ? '>' : '=')} 0"]);
        }

        AddTimes(sql, "ended_at", query.Since, query.Until);
        AddLabels(sql, query.Labels);
        sql.WhereAll(query.Source is { } source ? [Contains("source_counts", sql.Value(SourceCounts.MarkOf(source)))] : []);
        sql.WhereAll(query.Search is { } search ? [HasWords(sql, SearchWords.Phrases(search))] : []);
    }

    /// <summary>Adds a query's filters on labels, source and exchange, and returns the times that its records are between.</summary>
    /// <param name="query">The query.</param>
    /// <param name="sql">Its statement.</param>
    /// <param name="exchangeIds">The exchanges that match, if they have been looked up.</param>
    public (DateTimeOffset? Since, DateTimeOffset? Until) AddRecords(
        CitationQuery query, SqlText sql, List<string>? exchangeIds = null)
    {
        AddLabels(sql, query.Labels);
        sql.WhereAll(query.Source is { } source ? [$"{RecordKinds.Source} = {sql.Value(Storable(source))}"] : []);
        if (query.Answers is null)
        {
            return (query.Since, query.Until);
        }

        sql.Where(exchangeIds is null
            ? HasExchange(ExchangeQuery.For(query), sql.Subquery())
            : $"exchange_id {IsAnyOf(sql, exchangeIds)}");
        return (query.Since > DateTimeOffset.MinValue + LongestExchange ? query.Since - LongestExchange : null, query.Until);
    }

    public void AddTimes(SqlText sql, string column, DateTimeOffset? since, DateTimeOffset? until)
    {
        sql.WhereAll(since is { } first ? [$"{column} >= {sql.Value(Storable(first))}"] : []);
        sql.WhereAll(until is { } end ? [$"{column} < {sql.Value(Storable(end))}"] : []);
    }

    protected abstract string HasLabel(SqlText sql, string name, string value);

    protected abstract string Contains(string column, string placeholder);

    /// <summary>A condition on an exchange. With no phrase, it holds for none.</summary>
    protected abstract string HasWords(SqlText sql, List<string> phrases);

    private string HasExchange(ExchangeQuery query, SqlText subquery)
    {
        subquery.Where("id = citations.exchange_id");
        AddExchanges(query, subquery);
        return $"EXISTS (SELECT 1 FROM {Exchanges} {subquery.WhereClause})";
    }

    private void AddLabels(SqlText sql, IReadOnlyDictionary<string, string> labels) =>
        sql.WhereAll(labels.Select(label => HasLabel(sql, Storable(label.Key), Storable(label.Value))));
}
