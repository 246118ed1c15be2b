using Citations.Sinks.Queries;

namespace Citations.Sinks.SinkTypes.Postgres;

internal sealed class PostgresDialect : SqlDialect
{
    public override string Exchanges => "citation_exchanges";

    public override string Details => "citation_exchange_details";

    public override string Day => "(ended_at AT TIME ZONE 'UTC')::date::text";

    public override string LabelsText => "labels::text";

    public override object Storable(DateTimeOffset time) => time.ToUniversalTime();

    public override string Storable(string text) => PostgresSink.Storable(text)!;

    public override string IsAnyOf(SqlText sql, IEnumerable<string> texts) => $"= ANY ({sql.Value(texts.ToArray())})";

    protected override string HasLabel(SqlText sql, string name, string value) =>
        $"labels ->> {sql.Value(name)} = {sql.Value(value)}";

    protected override string Contains(string column, string placeholder) => $"strpos({column}, {placeholder}) > 0";

    protected override string HasWords(SqlText sql, List<string> phrases)
    {
        var all = string.Join(" && ", phrases.DefaultIfEmpty("").Select(phrase => $"phraseto_tsquery('simple', {sql.Value(phrase)})"));
        return $"id IN (SELECT id FROM citation_exchange_words WHERE words @@ ({all}))";
    }
}
