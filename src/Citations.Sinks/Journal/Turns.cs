using Citations.Core.Records;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>
/// A record that waits for a judge keeps its position, where queries find it, and sinks pass it by. Once it is final it takes
/// the next free position as its turn, and sinks get it there. So it holds up no other record, and each sink still has one cursor.
/// </summary>
internal sealed class Turns(SqliteConnection connection) : IDisposable
{
    public const long Waiting = 0;

    private readonly PreparedInsert _settle = new(
        connection,
        $"""
        UPDATE citations SET turn = ?, facet = ?, {string.Join(", ", CitationColumns.Judged.Select(column => $"{column.Name} = ?"))}
        WHERE id = ? AND turn = {Waiting}
        """);

    /// <summary>The last position up to which every record is final, and has had its turn by a cursor.</summary>
    public static long LastPassedBy(SqliteConnection connection, long cursor) => connection.Scalar(
        $"""
        SELECT min(position) FROM (
            SELECT position - 1 AS position FROM citations INDEXED BY citations_by_turn WHERE turn = {Waiting}
            UNION ALL SELECT position - 1 FROM citations INDEXED BY citations_by_turn WHERE turn > $1
            UNION ALL SELECT $1)
        """,
        cursor);

    /// <summary>No judge answers for the records that were waiting when the journal was last closed, so they are final as they are.</summary>
    public static void GiveUpWaiting(SqliteConnection connection)
    {
        if (connection.Rows($"SELECT position FROM citations WHERE turn = {Waiting}", row => row.GetInt64(0)) is [_, ..] waiting)
        {
            connection.InTransaction(() =>
            {
                var turn = Take(connection, waiting.Count) - waiting.Count;
                waiting.ForEach(position =>
                    connection.Execute("UPDATE citations SET turn = $1 WHERE position = $2", ++turn, position));
            });
        }
    }

    /// <summary>Returns the last turn that was taken. A record that has been erased meanwhile stays erased.</summary>
    public long? Settle(List<CitationRecord> records, Facets facets)
    {
        if (records.Count == 0 || Take(connection, records.Count) is not (> 0 and var last))
        {
            return null;
        }

        foreach (var (index, record) in records.Index())
        {
            var turn = last - records.Count + index + 1;
            _settle.Bind(turn).Bind(facets.Of(record)).Bind(CitationColumns.Judged, record).Bind(record.Id).Run();
        }

        return last;
    }

    public void Dispose() => _settle.Dispose();

    private static long Take(SqliteConnection connection, int count) =>
        connection.Scalar("UPDATE sqlite_sequence SET seq = seq + $1 WHERE name = 'citations' RETURNING seq", count);
}
