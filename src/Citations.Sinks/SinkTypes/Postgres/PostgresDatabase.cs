using Citations.Core.Settings;
using Citations.Sinks.Sockets;
using Npgsql;

namespace Citations.Sinks.SinkTypes.Postgres;

/// <summary>Connections to a database whose tables are up to date. A released step never changes; a new version adds a step.</summary>
internal sealed class PostgresDatabase(string connectionString) : IDisposable
{
    // A new index reads the whole table.
    private const int SecondsForAStep = 3600;

    private static readonly string[] Steps =
    [
        """
        CREATE TABLE citations (
            position bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
            schema integer NOT NULL, id text PRIMARY KEY, created_at timestamptz NOT NULL, exchange_id text,
            route text, dialect text, model text, response_id text, trace_id text, labels json,
            role text NOT NULL, type text NOT NULL, reference_id text, url text, title text, number integer, cited_text text,
            document_index integer, document_title text, file_id text, search_result_index integer,
            start_char_index integer, end_char_index integer, start_page_number integer, end_page_number integer,
            start_block_index integer, end_block_index integer, locator text,
            choice integer, claim_text text, claim_start integer, claim_end integer, marker text, marker_start integer, marker_end integer,
            verdict text, verdict_detail text, source_site text, source_url text, context_note text, native json,
            words tsvector NOT NULL
        );
        CREATE INDEX citations_by_exchange ON citations (exchange_id);
        CREATE INDEX citations_by_time ON citations (created_at);
        CREATE INDEX citations_by_route ON citations (route, position);
        CREATE INDEX citations_by_model ON citations (model, position);
        CREATE INDEX citations_by_type ON citations (type, position);
        CREATE INDEX citations_by_verdict ON citations (verdict, position);
        -- A B-tree cannot hold a value of any length.
        CREATE INDEX citations_by_url ON citations (md5(url), position) WHERE url IS NOT NULL;
        CREATE INDEX citations_by_site ON citations (md5(source_site), position) WHERE source_site IS NOT NULL;
        CREATE INDEX citations_by_word ON citations USING gin (words);

        CREATE TABLE citation_exchanges (
            id text PRIMARY KEY, started_at timestamptz NOT NULL, ended_at timestamptz NOT NULL, outcome text NOT NULL,
            route text, dialect text, model text, response_id text, trace_id text, status integer
        );
        """,
        "ALTER TABLE citation_exchanges ADD COLUMN notes json;",
        """
        ALTER TABLE citation_exchanges ADD COLUMN labels json;
        CREATE INDEX citation_exchanges_by_time ON citation_exchanges (ended_at);
        -- The planner's statistics keep whole values, which would outlive their erasure.
        ALTER TABLE citations
            ALTER cited_text SET STATISTICS 0, ALTER claim_text SET STATISTICS 0, ALTER marker SET STATISTICS 0,
            ALTER title SET STATISTICS 0, ALTER document_title SET STATISTICS 0, ALTER reference_id SET STATISTICS 0,
            ALTER verdict_detail SET STATISTICS 0, ALTER context_note SET STATISTICS 0, ALTER source_url SET STATISTICS 0;
        """,
        """
        ALTER TABLE citations
            ADD COLUMN support text, ADD COLUMN support_score double precision, ADD COLUMN support_by text,
            ADD COLUMN support_detail text, ADD COLUMN evidence_text text, ADD COLUMN better_reference_id text;
        ALTER TABLE citations
            ALTER support_detail SET STATISTICS 0, ALTER evidence_text SET STATISTICS 0, ALTER better_reference_id SET STATISTICS 0;
        CREATE INDEX citations_by_support ON citations (support, position) WHERE support IS NOT NULL;
        """,
        """
        -- What an exchange's records add up to. It is up to date when "counted" has caught up with "changes".
        ALTER TABLE citation_exchanges
            ADD COLUMN changes integer NOT NULL DEFAULT 1, ADD COLUMN counted integer NOT NULL DEFAULT 0,
            ADD COLUMN has_sources integer NOT NULL DEFAULT 0, ADD COLUMN cited integer NOT NULL DEFAULT 0,
            ADD COLUMN wrong integer NOT NULL DEFAULT 0, ADD COLUMN unsupported integer NOT NULL DEFAULT 0,
            ADD COLUMN unchecked integer NOT NULL DEFAULT 0, ADD COLUMN problems integer NOT NULL DEFAULT 0, ADD COLUMN source_counts text;
        CREATE INDEX citation_exchanges_to_count ON citation_exchanges (ended_at) WHERE changes > counted;

        CREATE TABLE citation_exchange_details (
            id text PRIMARY KEY REFERENCES citation_exchanges ON DELETE CASCADE, sources json, question text, answer text
        );
        CREATE TABLE citation_exchange_words (id text PRIMARY KEY REFERENCES citation_exchanges ON DELETE CASCADE, words tsvector NOT NULL);
        CREATE INDEX citation_exchanges_by_word ON citation_exchange_words USING gin (words);
        ALTER TABLE citation_exchange_details ALTER question SET STATISTICS 0, ALTER answer SET STATISTICS 0;

        -- Triggers, so that this also holds for the writes of an older replica, and for rows that are deleted by hand.
        CREATE FUNCTION citations_changed() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
        BEGIN
            UPDATE citation_exchanges SET changes = changes + 1 WHERE id = ANY (ARRAY(SELECT DISTINCT exchange_id FROM changed));
            IF TG_OP = 'DELETE' THEN
                DELETE FROM citation_exchange_details WHERE id = ANY (ARRAY(SELECT DISTINCT exchange_id FROM changed));
                DELETE FROM citation_exchange_words WHERE id = ANY (ARRAY(SELECT DISTINCT exchange_id FROM changed));
            END IF;
            RETURN NULL;
        END $$;
        CREATE TRIGGER citations_added AFTER INSERT ON citations REFERENCING NEW TABLE AS changed EXECUTE FUNCTION citations_changed();
        CREATE TRIGGER citations_judged AFTER UPDATE ON citations REFERENCING NEW TABLE AS changed EXECUTE FUNCTION citations_changed();
        CREATE TRIGGER citations_deleted AFTER DELETE ON citations REFERENCING OLD TABLE AS changed EXECUTE FUNCTION citations_changed();
        """,
    ];

    private readonly NpgsqlDataSource _source = SourceFor(connectionString);
    private volatile bool _isMigrated;

    public async Task<NpgsqlConnection> OpenAsync(CancellationToken cancellationToken)
    {
        var connection = await _source.OpenConnectionAsync(cancellationToken);
        try
        {
            if (!_isMigrated)
            {
                await PostgresTurn.RunAsync(connection, () => MigrateAsync(connection));
                _isMigrated = true;
            }

            await SocketThread.Leave();
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>For a database that has been replaced under a running gateway.</summary>
    public void ForgetSchema() => _isMigrated = false;

    public void Dispose() => _source.Dispose();

    private static NpgsqlDataSource SourceFor(string connectionString)
    {
        var builder = new NpgsqlDataSourceBuilder(connectionString) { Name = "citations" }
            .UseSslClientAuthenticationOptionsCallback(tls => tls.CertificateChainPolicy ??= OfflineChain.Policy(tls.CertificateRevocationCheckMode));

        // Npgsql checks what kind of server it has reached only if it has a list of hosts.
        var settings = builder.ConnectionStringBuilder;
        if (settings.TargetSessionAttributes is not null && settings.Host?.Contains(',') == false)
        {
            settings.Host = $"{settings.Host},{settings.Host}";
        }

        return builder.Build();
    }

    private static async Task MigrateAsync(NpgsqlConnection connection)
    {
        async Task<object?> RunAsync(string sql, int? seconds = null)
        {
            await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = seconds ?? connection.CommandTimeout };
            return await command.ExecuteScalarAsync(SocketThread.NeverCancel);
        }

        // Even CREATE TABLE IF NOT EXISTS fails when two replicas run it together, so the turn comes first.
        await using var transaction = await connection.BeginTransactionAsync(SocketThread.NeverCancel);
        await RunAsync(PostgresTurn.BoundWait);
        await RunAsync(PostgresTurn.Take);
        if (await RunAsync("SELECT to_regclass('citations_schema') IS NULL") is true)
        {
            await RunAsync("CREATE TABLE citations_schema (version integer PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now())");
        }

        // A newer replica may have added steps. They only ever add, so this one can still write during a rolling upgrade.
        for (var version = (int)(await RunAsync("SELECT coalesce(max(version), 0) FROM citations_schema"))!; version < Steps.Length; version++)
        {
            await RunAsync($"{Steps[version]} INSERT INTO citations_schema (version) VALUES ({version + 1})", SecondsForAStep);
        }

        await transaction.CommitAsync(SocketThread.NeverCancel);
    }
}
