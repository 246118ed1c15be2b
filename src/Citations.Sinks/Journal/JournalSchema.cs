using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>The journal's tables. A released step never changes; a new version adds a step.</summary>
internal static class JournalSchema
{
    private const int FirstThatOverwrites = 3;

    private static readonly string[] Steps =
    [
        """
        CREATE TABLE citations (
            position INTEGER PRIMARY KEY AUTOINCREMENT,
            schema INTEGER NOT NULL, id TEXT NOT NULL UNIQUE, created_at TEXT NOT NULL, exchange_id TEXT,
            route TEXT, dialect TEXT, model TEXT, response_id TEXT, trace_id TEXT, labels TEXT,
            role TEXT NOT NULL, type TEXT NOT NULL, verdict TEXT, verdict_detail TEXT,
            facet INTEGER NOT NULL, sinks TEXT,
            reference_id TEXT, url TEXT, title TEXT, number INTEGER, source_site TEXT, source_url TEXT, context_note TEXT,
            document_index INTEGER, document_title TEXT, file_id TEXT, search_result_index INTEGER,
            start_char_index INTEGER, end_char_index INTEGER, start_page_number INTEGER, end_page_number INTEGER,
            start_block_index INTEGER, end_block_index INTEGER, locator TEXT,
            choice INTEGER, claim_start INTEGER, claim_end INTEGER, marker TEXT, marker_start INTEGER, marker_end INTEGER,
            claim_text TEXT, cited_text TEXT, native TEXT
        ) STRICT;
        CREATE INDEX citations_by_facet ON citations (facet);
        CREATE INDEX citations_by_exchange ON citations (exchange_id);

        -- Each combination of the columns that have few values. One index on it serves any mix of their filters.
        CREATE TABLE facets (
            facet INTEGER PRIMARY KEY, route TEXT, model TEXT, type TEXT, role TEXT, verdict TEXT
        ) STRICT;
        CREATE INDEX facets_by_value ON facets (route, model, type, role, verdict);

        -- The positions that each minute's records lie between. It turns a time filter into a range of positions.
        CREATE TABLE minutes (
            minute TEXT PRIMARY KEY, first INTEGER NOT NULL, last INTEGER NOT NULL
        ) STRICT, WITHOUT ROWID;

        -- Each record's words, and tags for its facet, URL and site. A B-tree on the URL would dirty a page for every record in a commit.
        CREATE VIRTUAL TABLE citation_words USING fts5 (words, content = '', contentless_delete = 1, tokenize = 'ascii');
        INSERT INTO citation_words (citation_words, rank) VALUES ('automerge', 8), ('crisismerge', 32);

        CREATE TABLE exchanges (
            position INTEGER PRIMARY KEY AUTOINCREMENT,
            id TEXT NOT NULL UNIQUE, started_at TEXT NOT NULL, ended_at TEXT NOT NULL, outcome TEXT NOT NULL,
            route TEXT, dialect TEXT, model TEXT, response_id TEXT, trace_id TEXT, status INTEGER
        ) STRICT;

        -- How far each reader has come: a sink through citations or exchanges, and the search index through citations.
        CREATE TABLE cursors (
            kind TEXT NOT NULL, name TEXT NOT NULL, position INTEGER NOT NULL, PRIMARY KEY (kind, name)
        ) STRICT, WITHOUT ROWID;

        -- Records that a sink refused for good. They keep their own copy, so that pruning does not take them.
        CREATE TABLE set_aside (
            sink TEXT NOT NULL, position INTEGER NOT NULL, record TEXT NOT NULL, reason TEXT NOT NULL,
            refused_at TEXT NOT NULL, resend INTEGER NOT NULL DEFAULT 0, PRIMARY KEY (sink, position)
        ) STRICT;
        """,
        "ALTER TABLE exchanges ADD COLUMN notes TEXT;",
        """
        -- A long text, once for all the records that have it. Their cited_text is then null, or their native has char(1) for it.
        CREATE TABLE passages (id INTEGER PRIMARY KEY AUTOINCREMENT, hash BLOB NOT NULL UNIQUE, text TEXT NOT NULL) STRICT;
        CREATE VIRTUAL TABLE passage_words USING fts5 (words, content = '', contentless_delete = 1, tokenize = 'ascii');
        INSERT INTO passage_words (passage_words, rank) VALUES ('automerge', 8), ('crisismerge', 32);
        ALTER TABLE citations ADD COLUMN passage INTEGER;
        CREATE INDEX citations_by_passage ON citations (passage) WHERE passage IS NOT NULL;
        ALTER TABLE citations ADD COLUMN native_passage INTEGER;
        CREATE INDEX citations_by_native_passage ON citations (native_passage) WHERE native_passage IS NOT NULL;
        ALTER TABLE exchanges ADD COLUMN labels TEXT;
        """,
        """
        ALTER TABLE citations ADD COLUMN support TEXT;
        ALTER TABLE citations ADD COLUMN support_score REAL;
        ALTER TABLE citations ADD COLUMN support_by TEXT;
        ALTER TABLE citations ADD COLUMN support_detail TEXT;
        ALTER TABLE citations ADD COLUMN evidence_text TEXT;
        ALTER TABLE citations ADD COLUMN better_reference_id TEXT;
        ALTER TABLE facets ADD COLUMN support TEXT;

        -- Null for a record that sinks get at its position. 0 while it waits for a judge, and then the position at which they get it.
        ALTER TABLE citations ADD COLUMN turn INTEGER;
        CREATE INDEX citations_by_turn ON citations (turn) WHERE turn IS NOT NULL;
        """,
        """
        -- What an exchange's records add up to. It is up to date when "counted" has caught up with "changes".
        ALTER TABLE exchanges ADD COLUMN changes INTEGER DEFAULT 1;
        ALTER TABLE exchanges ADD COLUMN counted INTEGER DEFAULT 0;
        ALTER TABLE exchanges ADD COLUMN has_sources INTEGER DEFAULT 0;
        ALTER TABLE exchanges ADD COLUMN cited INTEGER DEFAULT 0;
        ALTER TABLE exchanges ADD COLUMN wrong INTEGER DEFAULT 0;
        ALTER TABLE exchanges ADD COLUMN unsupported INTEGER DEFAULT 0;
        ALTER TABLE exchanges ADD COLUMN unchecked INTEGER DEFAULT 0;
        ALTER TABLE exchanges ADD COLUMN problems INTEGER DEFAULT 0;
        ALTER TABLE exchanges ADD COLUMN source_counts TEXT;
        CREATE INDEX exchanges_by_time ON exchanges (ended_at);
        CREATE INDEX exchanges_to_count ON exchanges (ended_at) WHERE changes > counted;

        CREATE TABLE exchange_details (id TEXT NOT NULL UNIQUE, sinks TEXT, sources TEXT, question TEXT, answer TEXT) STRICT;
        CREATE VIRTUAL TABLE exchange_words USING fts5 (words, content = '', contentless_delete = 1, tokenize = 'ascii');
        INSERT INTO exchange_words (exchange_words, rank) VALUES ('automerge', 8), ('crisismerge', 32);
        """,
    ];

    public static int Version => Steps.Length;

    /// <summary>Returns the journal's format, which is 0 for a new one.</summary>
    /// <exception cref="JournalException">It is newer than this release's.</exception>
    /// <exception cref="InvalidDataException">The tables are not those of that format.</exception>
    public static int Verify(SqliteConnection connection)
    {
        var found = connection.Scalar("PRAGMA user_version");
        if (found > Version && found <= ushort.MaxValue)
        {
            var cause = $"the journal has format {found}, and this release reads up to {Version}";
            var orElse = HasCurrentTables(connection) ? " If no newer release has used it, run \"journal recover\"." : "";
            throw new JournalException($"{connection.DataSource}: {cause}. Run a newer release, or choose another data folder.{orElse}");
        }

        var shape = ShapeOf(connection);
        var isSound = found == 0 ? !shape.Contains("citations.id") : found > 0 && found <= Version && shape.IsSupersetOf(ShapeAt(found));
        return isSound ? (int)found : throw new InvalidDataException($"its tables are not those of its format, {found}");
    }

    /// <summary>Whether its tables are just this release's, whatever its header says.</summary>
    public static bool HasCurrentTables(SqliteConnection connection) => ShapeOf(connection).SetEquals(ShapeAt(Version));

    public static void Migrate(SqliteConnection connection)
    {
        var found = Verify(connection);
        for (var version = found; version < Version; version++)
        {
            connection.InTransaction(() => connection.Execute($"{Steps[version]} PRAGMA user_version = {version + 1};"));
        }

        if (found is > 0 and < FirstThatOverwrites)
        {
            Scrubber.NoteDeletion(connection);
            RewriteIfSmall(connection);
        }
    }

    /// <summary>The columns, and each search index's settings, which SQLite reads only when it is used.</summary>
    private static HashSet<string> ShapeOf(SqliteConnection connection) => connection.Stream(
        """
        SELECT owner.name || '.' || field.name FROM sqlite_schema AS owner, pragma_table_info(owner.name) AS field WHERE owner.type = 'table'
        UNION ALL
        SELECT sql FROM sqlite_schema WHERE sql LIKE 'CREATE VIRTUAL TABLE %'
        """,
        row => row.GetString(0)).ToHashSet();

    private static HashSet<string> ShapeAt(long version)
    {
        using var model = new SqliteConnection("Data Source=:memory:");
        model.Open();
        model.Execute(string.Concat(Steps.Take((int)version)));
        return ShapeOf(model);
    }

    /// <summary>Older formats left copies of text in unused space. A large journal is rewritten only when its operator asks.</summary>
    private static void RewriteIfSmall(SqliteConnection connection)
    {
        const int LargestRewritten = 256 << 20;
        if (connection.Scalar("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size") <= LargestRewritten)
        {
            connection.Execute("VACUUM");
        }
    }
}
