using System.Text.Json;
using Citations.Core.Records;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>Writes exchanges, their details and their counts. Each call belongs in a transaction.</summary>
internal sealed class ExchangeRows(SqliteConnection connection) : IDisposable
{
    private readonly PreparedInsert _exchange = new(
        connection,
        $"""
        INSERT OR IGNORE INTO exchanges ({ExchangeColumns.Names})
        VALUES ({string.Join(", ", ExchangeColumns.All.Select(_ => "?"))})
        """);

    private readonly PreparedInsert _details = new(
        connection, "INSERT OR IGNORE INTO exchange_details (sinks, id, sources, question, answer) VALUES (?, ?, ?, ?, ?)");

    private readonly PreparedInsert _change = new(connection, "UPDATE exchanges SET changes = changes + 1 WHERE id = ?");

    public static int StoreCounts(SqliteConnection connection, IEnumerable<CountedAnswer> answers)
    {
        var columns = string.Join(", ", CountedAnswer.Columns.Select(column => $"{column.Name} = ?"));
        var update = $"UPDATE exchanges SET {columns} WHERE id = ? AND changes = ? AND counted < changes";
        using var counts = new PreparedInsert(connection, update);
        var stored = answers
            .Where(answer => counts.Bind(CountedAnswer.Columns, answer).Bind(answer.Id).Bind(answer.Changes).Run() is not null)
            .ToDictionary(answer => answer.Id, answer => answer.Words);

        // One statement in the order of positions, or the search index would write out what it has after each row.
        connection.Execute(
            """
            INSERT OR REPLACE INTO exchange_words (rowid, words)
            SELECT position, words.value FROM json_each($1) AS words JOIN exchanges ON exchanges.id = words.key
            ORDER BY position
            """,
            JsonSerializer.Serialize(stored));
        return stored.Count;
    }

    /// <summary>Returns its position, or null if it was there already.</summary>
    public long? Add(ExchangeSummary exchange)
    {
        var position = _exchange.Bind(ExchangeColumns.All, exchange).Run();
        if (position is not null && ExchangeColumns.HasDetails(exchange))
        {
            var sinks = exchange.Sinks is null ? null : JsonSerializer.Serialize(exchange.Sinks);
            _details.Bind(sinks).Bind(ExchangeColumns.Details, exchange).Run();
        }

        return position;
    }

    /// <summary>Has the exchanges of some records counted again, if they have been stored already.</summary>
    public void NoteChanged(IEnumerable<CitationRecord> records)
    {
        foreach (var id in records.Select(record => record.ExchangeId).Distinct())
        {
            _change.Bind(id).Run();
        }
    }

    public void Dispose()
    {
        _exchange.Dispose();
        _details.Dispose();
        _change.Dispose();
    }
}
