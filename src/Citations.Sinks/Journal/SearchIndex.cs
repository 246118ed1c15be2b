using System.Text;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>The index on words, URLs and sites. It follows the records in steps of its own, so that no response waits for it.</summary>
internal sealed class SearchIndex(SqliteConnection connection) : IDisposable
{
    public const string FacetTag = "§f";

    private static readonly StepSize LargeStep = new(Records: 2000, Characters: 1 << 20);

    /// <summary>A few milliseconds, which the streams that share its core hardly notice.</summary>
    private static readonly StepSize SmallStep = new(Records: 100, Characters: 32 << 10);

    private readonly PreparedInsert _insert = new(connection, "INSERT INTO citation_words (rowid, words) VALUES (?, ?)");
    private readonly PreparedInsert _insertPassage = new(connection, "INSERT INTO passage_words (rowid, words) VALUES (?, ?)");

    public static IReadOnlyList<string> Tables { get; } = ["citation_words", "passage_words", "exchange_words"];

    /// <summary>The last position that is indexed.</summary>
    public long Position { get; private set; } = connection.Scalar("SELECT position FROM cursors WHERE kind = 'search'");

    /// <summary>A word that stands for a column's exact value. No text can yield it, and a query still compares the value itself.</summary>
    public static string Tag(string column, string? value)
    {
        // FNV-1a: the tag is stored, so it has to be the same in every run.
        var hash = 2166136261;
        foreach (var character in value ?? "")
        {
            hash = (hash ^ character) * 16777619;
        }

        return value is null ? "" : $"§{column[0]}{hash:x}";
    }

    /// <summary>Indexes some of the records up to a position.</summary>
    public void Step(long newest, bool isUrgent)
    {
        var size = isUrgent ? LargeStep : SmallStep;
        var reached = newest;
        connection.InTransaction(() =>
        {
            if (!TryIndexAllPassages(size))
            {
                reached = Position;
                return;
            }

            var (records, characters) = (0, 0L);
            var sql = $"""
                SELECT position, concat_ws(' ', {string.Join(", ", SearchWords.Columns)}), facet, url, source_site FROM citations
                WHERE position > $1 AND position <= $2
                ORDER BY position
                """;
            foreach (var (position, text) in connection.Stream(sql, row => (row.GetInt64(0), WordsOf(row)), Position, newest))
            {
                _insert.Bind(position).Bind(text).Run();
                if (++records == size.Records || (characters += text.Length) > size.Characters)
                {
                    reached = position;
                    break;
                }
            }

            connection.Execute("INSERT OR REPLACE INTO cursors VALUES ('search', '', $1)", reached);
        });
        Position = reached;
    }

    public void Dispose()
    {
        _insert.Dispose();
        _insertPassage.Dispose();
    }

    // FTS5 splits ASCII just as SearchWords does.
    private static string Split(string text) => Ascii.IsValid(text) ? text : SearchWords.Of(text);

    private static string WordsOf(SqliteDataReader row) =>
        $"{Split(row.GetString(1))} {FacetTag}{row.GetInt64(2)} {Tag("url", row.TextAt(3))} {Tag("source_site", row.TextAt(4))}";

    /// <summary>They go first, so that a record which is indexed can be found by its passage too.</summary>
    private bool TryIndexAllPassages(StepSize size)
    {
        var characters = 0L;
        var last = connection.Scalar("SELECT position FROM cursors WHERE kind = 'passages'");
        var passages = connection.Stream(
            "SELECT id, text FROM passages WHERE id > $1 ORDER BY id", row => (row.GetInt64(0), row.GetString(1)), last);
        foreach (var (id, text) in passages.TakeWhile(_ => characters <= size.Characters))
        {
            _insertPassage.Bind(last = id).Bind(Split(text)).Run();
            characters += text.Length;
        }

        connection.Execute("INSERT OR REPLACE INTO cursors VALUES ('passages', '', $1)", last);
        return characters <= size.Characters;
    }

    private sealed record StepSize(int Records, int Characters);
}
