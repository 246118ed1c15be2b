using System.Text.Json;
using Citations.Core.Records;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>Writes a batch in one transaction.</summary>
internal sealed class BatchWriter(SqliteConnection connection) : IDisposable
{
    private const int MostFacetsKept = 4096;

    private readonly PreparedInsert _citation = new(
        connection,
        $"""
        INSERT OR IGNORE INTO citations (facet, sinks, passage, native_passage, {CitationColumns.Names})
        VALUES (?, ?, ?, ?{string.Concat(CitationColumns.All.Select(_ => ", ?"))})
        """);

    private readonly PreparedInsert _exchange = new(
        connection, $"INSERT OR IGNORE INTO exchanges ({ExchangeColumns.Names}) VALUES ({string.Join(", ", ExchangeColumns.All.Select(_ => "?"))})");

    private readonly PreparedInsert _minute = new(connection, "INSERT INTO minutes VALUES (?, ?, ?) ON CONFLICT (minute) DO UPDATE SET last = excluded.last");

    private readonly Dictionary<(string?, string?, string, CitationRole, Verdict?), long> _facets = [];

    /// <summary>Returns the last positions that were taken. Each is null if nothing of its kind was new.</summary>
    public (long? Record, long? Exchange) Write(JournalBatch batch)
    {
        (long?, long?) last = default;
        try
        {
            connection.InTransaction(() => last = (WriteRecords(batch), batch.Exchanges.Max(exchange => _exchange.Bind(ExchangeColumns.All, exchange).Run())));
            return last;
        }
        catch
        {
            // A facet that was new in this transaction is gone again.
            _facets.Clear();
            throw;
        }
    }

    public void Dispose()
    {
        _citation.Dispose();
        _exchange.Dispose();
        _minute.Dispose();
    }

    private long? WriteRecords(JournalBatch batch)
    {
        long? last = null;
        Dictionary<long, (long First, long Last)> minutes = [];
        var passages = batch.Passages.ToDictionary(text => text, text => Passages.Store(connection, text), Passages.Comparer);
        var hasDuplicates = false;
        long? IdOf(string? passage) => passage is null ? null : passages[passage];
        foreach (var (record, sinks, passage, nativePassage) in batch.Records)
        {
            if (WriteRecord(record, sinks, IdOf(passage), IdOf(nativePassage)) is { } position)
            {
                var minute = record.CreatedAt.UtcTicks / TimeSpan.TicksPerMinute;
                minutes[minute] = (minutes.TryGetValue(minute, out var range) ? range.First : position, position);
                last = position;
            }
            else
            {
                hasDuplicates = true;
            }
        }

        if (hasDuplicates)
        {
            Passages.DeleteUnused(connection, passages.Values);
        }

        foreach (var (minute, range) in minutes)
        {
            _minute.Bind(UtcTimeConverter.Format(new(minute * TimeSpan.TicksPerMinute, TimeSpan.Zero))).Bind(range.First).Bind(range.Last).Run();
        }

        return last;
    }

    private long? WriteRecord(CitationRecord record, IReadOnlyList<string>? sinks, long? passage, long? nativePassage) => _citation
        .Bind(FacetOf(record))
        .Bind(sinks is null ? null : JsonSerializer.Serialize(sinks))
        .Bind(passage)
        .Bind(nativePassage)
        .Bind(CitationColumns.All, record)
        .Run();

    private long FacetOf(CitationRecord record)
    {
        var key = (record.Route, record.Model, record.Type, record.Role, record.Verdict);
        if (_facets.TryGetValue(key, out var facet))
        {
            return facet;
        }

        if (_facets.Count == MostFacetsKept)
        {
            _facets.Clear();
        }

        object?[] values = [record.Route, record.Model, record.Type, WireName.Of(record.Role), record.Verdict is { } verdict ? WireName.Of(verdict) : null];
        facet = connection.Scalar("SELECT facet FROM facets WHERE route IS $1 AND model IS $2 AND type IS $3 AND role IS $4 AND verdict IS $5", values);
        return _facets[key] = facet > 0 ? facet : connection.Scalar("INSERT INTO facets VALUES (NULL, $1, $2, $3, $4, $5) RETURNING facet", values);
    }
}
