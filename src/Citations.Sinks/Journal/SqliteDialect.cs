using System.Buffers;
using System.Text.Json;
using Citations.Core.Records;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Journal;

internal sealed class SqliteDialect : SqlDialect
{
    private static readonly SearchValues<char> Plain =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.@/ ");

    public override string Exchanges => "exchanges";

    public override string Details => "exchange_details";

    public override string Day => "substr(ended_at, 1, 10)";

    public override string LabelsText => "labels";

    public override object Storable(DateTimeOffset time) => UtcTimeConverter.Format(time);

    public override string IsAnyOf(SqlText sql, IEnumerable<string> texts) =>
        $"IN (SELECT value FROM json_each({sql.Value(JsonSerializer.Serialize(texts))}))";

    /// <summary>Text that needs no escape is found without parsing. A quote inside a name is escaped, so the name has to follow "{" or ",".</summary>
    protected override string HasLabel(SqlText sql, string name, string value) => $"{name}{value}".AsSpan().ContainsAnyExcept(Plain)
        ? $"EXISTS (SELECT 1 FROM json_each(labels) AS label WHERE label.key = {sql.Value(name)} AND label.value = {sql.Value(value)})"
        : $"labels GLOB {sql.Value($"*[{{,]\"{name}\":\"{value}\"*")}";

    protected override string Contains(string column, string placeholder) => $"instr({column}, {placeholder}) > 0";

    // The "+" keeps the order of the index on time, so that a page of a common word ends early.
    protected override string HasWords(SqlText sql, List<string> phrases)
    {
        var all = string.Join(" AND ", phrases.DefaultIfEmpty("§").Select(phrase => $"\"{phrase}\""));
        return $"+position IN (SELECT rowid FROM exchange_words({sql.Value(all)}))";
    }
}
