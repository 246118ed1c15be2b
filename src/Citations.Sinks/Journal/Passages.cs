using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>An answer often cites one passage many times, and so do the answers after it. The journal keeps each long one once.</summary>
internal static class Passages
{
    public const int Shortest = 200;

    /// <summary>The record's columns as a query selects them, with their passages put back.</summary>
    public static string WholeColumns { get; } = string.Join(", ", CitationColumns.All.Select(column => column.Name switch
    {
        "cited_text" => "coalesce(cited_text, (SELECT text FROM passages WHERE passages.id = passage))",
        "native" => "coalesce(replace(native, char(1), (SELECT text FROM passages WHERE passages.id = native_passage)), native)",
        _ => column.Name,
    }));

    /// <summary>Compares passages without reading all of each to hash it, because that is done on request threads.</summary>
    public static IEqualityComparer<string> Comparer { get; } = EqualityComparer<string>.Create(string.Equals, HashOfSamples);

    /// <summary>Returns the passage's id.</summary>
    public static long Store(SqliteConnection connection, string text)
    {
        var hash = SHA256.HashData(MemoryMarshal.AsBytes(text.AsSpan()));
        return connection.Scalar("SELECT id FROM passages WHERE hash = $1", hash) is > 0 and var known
            ? known
            : connection.Scalar("INSERT INTO passages (hash, text) VALUES ($1, $2) RETURNING id", hash, text);
    }

    /// <summary>Deletes those of the passages that no record has any more.</summary>
    public static void DeleteUnused(SqliteConnection connection, IEnumerable<long> ids)
    {
        const string Unused = """
            SELECT value FROM json_each($1)
            WHERE NOT EXISTS (SELECT 1 FROM citations WHERE passage = value)
              AND NOT EXISTS (SELECT 1 FROM citations WHERE native_passage = value)
            """;
        connection.Execute(
            $"DELETE FROM passages WHERE id IN ({Unused}); DELETE FROM passage_words WHERE rowid IN ({Unused});",
            SqliteCommands.ListOf(ids));
    }

    private static int HashOfSamples(string text)
    {
        const int Sample = Shortest / 4;
        int HashAt(int start) => string.GetHashCode(text.AsSpan(start, Sample));
        return HashCode.Combine(text.Length, HashAt(0), HashAt(text.Length / 2), HashAt(text.Length - Sample));
    }
}
