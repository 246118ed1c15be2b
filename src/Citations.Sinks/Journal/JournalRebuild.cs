using System.Text.Json;
using Citations.Sinks.Journal.Pages;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>What a rebuild has saved, and where the damaged file is kept.</summary>
internal sealed record Rebuilt(long Records, string KeptPath);

/// <summary>
/// Replaces a damaged journal with a new one that has every row which can still be read, at its old position.
/// The damaged file is only read, and then renamed. Until then it stays the journal, so a crash only starts this again.
/// </summary>
internal static class JournalRebuild
{
    private const string DropLooseEnds = """
        DELETE FROM cursors WHERE kind NOT IN ('citations', 'exchanges');
        UPDATE citations SET passage = NULL WHERE passage NOT IN (SELECT id FROM passages) AND passage IS NOT NULL;
        UPDATE citations SET native = NULL, native_passage = NULL
        WHERE native_passage IS NOT NULL
          AND NOT EXISTS (SELECT 1 FROM passages WHERE passages.id = native_passage AND json_valid(replace(native, char(1), text)));
        DELETE FROM exchange_details WHERE id NOT IN (SELECT id FROM exchanges);
        UPDATE exchanges SET changes = 1, counted = 0, has_sources = 0, cited = 0, wrong = 0, unsupported = 0, unchecked = 0, problems = 0,
            source_counts = NULL;
        """;

    private const string DeriveMinutes = """
        INSERT INTO minutes
        SELECT substr(created_at, 1, 16) || ':00.000Z', min(position), max(position) FROM citations GROUP BY 1;
        """;

    /// <summary>Whether an error says that the file's content is wrong, so that trying again would not help.</summary>
    public static bool IsNeededAfter(Exception error) => error
        is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB }
        or InvalidDataException or FormatException or OverflowException or JsonException;

    /// <param name="file">The journal, which no one may have open for writing.</param>
    /// <param name="time">The clock.</param>
    /// <param name="taken">The last positions that are known to have been given out. None is given out again.</param>
    public static Rebuilt Run(JournalFile file, TimeProvider time, (long Records, long Exchanges) taken = default)
    {
        var fresh = $"{file.Path}.new";
        try
        {
            JournalFile.Delete(fresh);
            var records = Copy(file.Path, fresh, taken);
            return new(records, file.Replace(fresh, time.GetUtcNow()));
        }
        finally
        {
            JournalFile.Delete(fresh);
        }
    }

    private static long Copy(string damaged, string fresh, (long Records, long Exchanges) taken)
    {
        using var connection = JournalFile.OpenWriter(fresh);
        connection.Execute("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = FULL;");
        SalvagedTable[] tables =
        [
            new(connection, "citations", fewestColumns: 44),
            new(connection, "exchanges", fewestColumns: 11),
            new(connection, "passages", fewestColumns: 3),
            new(connection, "exchange_details", fewestColumns: 5),
            new(connection, "set_aside", fewestColumns: 6),
            new(connection, "cursors", fewestColumns: 3, hasRowIds: false),
        ];
        Dictionary<string, long> sequences = new() { ["citations"] = taken.Records, ["exchanges"] = taken.Exchanges };
        connection.InTransaction(() =>
        {
            foreach (var row in RowsIn(damaged).Where(row => !Array.Exists(tables, table => table.TryAdd(row))))
            {
                if (row is { Id: not null, Values: [string table, long last] } && sequences.TryGetValue(table, out var known))
                {
                    sequences[table] = Math.Max(known, last);
                }
            }

            foreach (var (table, row) in UnreadableRows.In(connection).ToList())
            {
                connection.Execute($"DELETE FROM {table} WHERE rowid = $1", row);
            }

            connection.Execute(DropLooseEnds + Facets.DeriveAll + DeriveMinutes);
            Passages.DeleteUnused(connection, connection.Rows("SELECT id FROM passages", row => row.GetInt64(0)));
            foreach (var (table, last) in sequences)
            {
                if (last > 0)
                {
                    StrayCursors.Drop(connection, table, last);
                }

                ContinueAfter(connection, table, last);
            }
        });
        return connection.Scalar("SELECT count(*) FROM citations");
    }

    /// <summary>Commits after a hole in the log may have moved rows to a page that is lost, so the state before the hole is read too.</summary>
    private static IEnumerable<PageRow> RowsIn(string damaged)
    {
        using var newest = new DatabasePages(damaged);
        using var earlier = newest.LogResumesAt is null ? null : new DatabasePages(damaged, stopsAtDamage: true);
        foreach (var row in new PageRows(newest).All().Concat(earlier is null ? [] : new PageRows(earlier).All()))
        {
            yield return row;
        }
    }

    /// <summary>A sink's cursor may be past rows that are lost, and new records must come after it.</summary>
    private static void ContinueAfter(SqliteConnection connection, string table, long last) => connection.Execute(
        $"""
        DELETE FROM sqlite_sequence WHERE name = $1;
        INSERT INTO sqlite_sequence
        SELECT $1, max(position) FROM (
            SELECT max(position) AS position FROM {table}
            UNION SELECT position FROM cursors WHERE kind = $1
            UNION SELECT position FROM set_aside WHERE $1 = 'citations'
            UNION SELECT turn FROM citations WHERE turn > 0 AND $1 = 'citations'
            UNION SELECT $2);
        """,
        table,
        last);
}
