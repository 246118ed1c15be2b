using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>The full-text index. It follows the records in steps of its own, so that no response waits for it.</summary>
internal sealed class SearchIndex(SqliteConnection connection) : IDisposable
{
    private const int RecordsPerStep = 1000;
    private const int CharactersPerStep = 1 << 20;

    private readonly PreparedInsert _insert = new(connection, "INSERT INTO citation_words (rowid, words) VALUES (?, ?)");

    /// <summary>The last position that is indexed.</summary>
    public long Position { get; private set; } = connection.Scalar("SELECT position FROM cursors WHERE kind = 'search'");

    /// <summary>Indexes some of the records up to a position.</summary>
    public void Step(long newest)
    {
        var reached = newest;
        connection.InTransaction(() =>
        {
            var (records, characters) = (0, 0L);
            var sql = $"SELECT position, concat_ws(' ', {string.Join(", ", SearchWords.Columns)}) FROM citations WHERE position > $1 AND position <= $2 ORDER BY position";
            foreach (var (position, text) in connection.Stream(sql, row => (row.GetInt64(0), row.GetString(1)), Position, newest))
            {
                _insert.Bind(position).Bind(SearchWords.Of(text)).Run();
                if (++records == RecordsPerStep || (characters += text.Length) > CharactersPerStep)
                {
                    reached = position;
                    break;
                }
            }

            connection.Execute("INSERT OR REPLACE INTO cursors VALUES ('search', '', $1)", reached);
        });
        Position = reached;
    }

    public void Dispose() => _insert.Dispose();
}
