using System.Text.Json;
using Citations.Core.Records;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>Writes a batch in one transaction.</summary>
internal sealed class BatchWriter(SqliteConnection connection) : IDisposable
{
    private readonly PreparedInsert _citation = new(
        connection,
        $"""
        INSERT OR IGNORE INTO citations (facet, sinks, turn, passage, native_passage, {CitationColumns.Names})
        VALUES (?, ?, ?, ?, ?{string.Concat(CitationColumns.All.Select(_ => ", ?"))})
        """);

    private readonly PreparedInsert _minute = new(connection, "INSERT INTO minutes VALUES (?, ?, ?) ON CONFLICT (minute) DO UPDATE SET last = excluded.last");

    private readonly ExchangeRows _exchanges = new(connection);
    private readonly Facets _facets = new(connection);
    private readonly Turns _turns = new(connection);

    /// <summary>Returns the last positions that were taken. Each is null if nothing of its kind was new.</summary>
    public (long? Record, long? Exchange) Write(JournalBatch batch)
    {
        (long?, long?) last = default;
        try
        {
            connection.InTransaction(() =>
            {
                var record = WriteRecords(batch);
                _exchanges.NoteChanged(batch.Records.Select(queued => queued.Record).Concat(batch.Settled));
                var exchange = batch.Exchanges.Max(_exchanges.Add);
                last = (_turns.Settle(batch.Settled, _facets) ?? record, exchange);
            });
            return last;
        }
        catch
        {
            _facets.Forget();
            throw;
        }
    }

    public void Dispose()
    {
        _citation.Dispose();
        _exchanges.Dispose();
        _minute.Dispose();
        _turns.Dispose();
    }

    private long? WriteRecords(JournalBatch batch)
    {
        long? last = null;
        Dictionary<long, (long First, long Last)> minutes = [];
        var passages = batch.Passages.ToDictionary(text => text, text => Passages.Store(connection, text), Passages.Comparer);
        var hasDuplicates = false;
        long? IdOf(string? passage) => passage is null ? null : passages[passage];
        foreach (var queued in batch.Records)
        {
            if (WriteRecord(queued, IdOf(queued.Passage), IdOf(queued.NativePassage)) is { } position)
            {
                var minute = queued.Record.CreatedAt.UtcTicks / TimeSpan.TicksPerMinute;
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

    private long? WriteRecord(QueuedRecord queued, long? passage, long? nativePassage) => _citation
        .Bind(_facets.Of(queued.Record))
        .Bind(queued.Sinks is null ? null : JsonSerializer.Serialize(queued.Sinks))
        .Bind(queued.IsProvisional ? Turns.Waiting : null)
        .Bind(passage)
        .Bind(nativePassage)
        .Bind(CitationColumns.All, queued.Record)
        .Run();
}
