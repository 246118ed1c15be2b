using System.Data.Common;

namespace Citations.Sinks.Queries;

/// <summary>Reads records from a database. What differs between databases is how they connect and how they filter.</summary>
internal abstract class CitationStore
{
    public async Task<List<StoredRecord>> QueryAsync(CitationQuery query, CancellationToken cancellationToken)
    {
        var sql = new SqlText();
        return await ReadAsync(query, sql, Select(query, sql, $"{CitationColumns.Names}, citations.position"), ReadRecord, cancellationToken);
    }

    public static StoredRecord ReadRecord(DbDataReader row) => new(row.GetInt64(CitationColumns.All.Count), CitationColumns.Read(row));

    /// <summary>Opens a connection that sees every record which the query should find.</summary>
    protected abstract Task<DbConnection> OpenAsync(CitationQuery query, CancellationToken cancellationToken);

    /// <summary>A statement for the query's records, in its order, up to its limit.</summary>
    protected abstract string Select(CitationQuery query, SqlText sql, string columns);

    private async Task<List<T>> ReadAsync<T>(CitationQuery query, SqlText sql, string statement, Func<DbDataReader, T> read, CancellationToken cancellationToken)
    {
        await using var connection = await OpenAsync(query, cancellationToken);
        await using var command = sql.ToCommand(connection, statement);
        await using var reader = await command.ExecuteReaderAsync(cancellationToken);
        List<T> rows = [];
        while (await reader.ReadAsync(cancellationToken))
        {
            rows.Add(read(reader));
        }

        return rows;
    }
}
