using Citations.Sinks.Sockets;
using Npgsql;

namespace Citations.Sinks.SinkTypes.Postgres;

/// <summary>Migrations and writes take turns across replicas. A turn lasts until its transaction ends, which a replica that has vanished never does.</summary>
internal static class PostgresTurn
{
    /// <summary>Waits for the turn. <see cref="BoundWait"/> has to come before it in the transaction.</summary>
    public const string Take = $"SELECT pg_advisory_xact_lock({Key}, {SchemaKey})";

    public const string BoundWait = "SELECT set_config('lock_timeout', '3s', true)";

    private const string Key = "hashtext('citations-gateway')";
    private const string SchemaKey = "hashtext(current_schema())";

    // A holder that is at work, as in a long migration, is left alone. One that waits for its client is not at work.
    private const string EndSilentHolder = $"""
        SELECT count(pg_terminate_backend(pid))
        FROM pg_locks JOIN pg_stat_activity USING (pid)
        WHERE locktype = 'advisory' AND granted AND datname = current_database()
          AND classid = {Key}::oid AND objid = {SchemaKey}::oid AND objsubid = 2
          AND wait_event_type = 'Client' AND state_change < now() - interval '5 seconds'
        """;

    /// <summary>Runs a transaction that takes the turn. If that does not come, it ends a holder that has gone silent, for the next try.</summary>
    public static async Task RunAsync(NpgsqlConnection connection, Func<Task> transaction)
    {
        try
        {
            await transaction();
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.LockNotAvailable)
        {
            await using var command = new NpgsqlCommand(EndSilentHolder, connection);
            var hasEndedIt = await command.ExecuteScalarAsync(SocketThread.NeverCancel) is > 0L;
            var outcome = hasEndedIt ? "It had gone silent, and has been ended" : "It is waited for";
            throw new NpgsqlException($"Another session holds a lock that the gateway needs. {outcome}.", error);
        }
    }
}
