using System.Diagnostics.CodeAnalysis;
using Citations.Core.Records;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>What goes to a sink together, and the position that its cursor moves to afterwards.</summary>
internal sealed record OutboxBatch<T>(IReadOnlyList<T> Items, long Position);

/// <summary>One sink's view of the journal: what lies after its cursors and is meant for it. A new sink starts with the oldest record there is.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source without a timer holds nothing.")]
internal sealed class Outbox
{
    public const long LargestBatch = 4 << 20;

    private const string IsForSink = "(sinks IS NULL OR EXISTS (SELECT 1 FROM json_each(sinks) WHERE value = $1 COLLATE NOCASE))";

    private readonly SqliteJournal _journal;
    private CancellationTokenSource _erasure = new();
    private volatile bool _isIdle;
    private long _position;
    private long _exchangePosition;
    private long _dropped;

    public Outbox(SqliteJournal journal, string sink, bool takesExchanges) =>
        (_journal, Sink, _exchangePosition) = (journal, sink, takesExchanges ? 0 : long.MaxValue);

    public string Sink { get; }

    /// <summary>Set for the sink that answers queries. It gets a record that waits for a judge at once, and again when it is final.</summary>
    public bool TakesProvisional { get; init; }

    public long Position => Volatile.Read(ref _position);

    public long ExchangePosition => Volatile.Read(ref _exchangePosition);

    public long Dropped => Volatile.Read(ref _dropped);

    public long Backlog => Math.Max(0, _journal.Newest - Math.Max(Position, _journal.Pruned));

    /// <summary>Whether the sink has had its try at everything, set-aside records included.</summary>
    public bool IsIdle
    {
        get => _isIdle;
        set => _isIdle = value;
    }

    /// <summary>Cancelled when something that may be on its way to the sink is erased. What was read before that must be let go.</summary>
    public CancellationToken NextErasure => Volatile.Read(ref _erasure).Token;

    public Task NoteErasureAsync(Erasure erasure) =>
        erasure.HadCopies || erasure.LastRecord > Position || erasure.LastExchange > ExchangePosition
            ? Interlocked.Exchange(ref _erasure, new()).CancelAsync()
            : Task.CompletedTask;

    /// <summary>It has to succeed once before anything is read. Until then the sink is taken to need everything.</summary>
    public void LoadCursors()
    {
        long Cursor(string kind) =>
            _journal.Read(connection => connection.Scalar("SELECT position FROM cursors WHERE kind = $1 AND name = $2", kind, Sink));
        Volatile.Write(ref _position, Cursor("citations"));
        Volatile.Write(ref _exchangePosition, Math.Max(_exchangePosition, Cursor("exchanges")));
    }

    /// <summary>Null if the sink is up to date.</summary>
    public OutboxBatch<StoredRecord>? ReadRecords(int most)
    {
        var newest = _journal.Newest;
        return newest <= Position ? null : _journal.Read<OutboxBatch<StoredRecord>>(connection =>
        {
            var records = new List<StoredRecord>();
            var bytes = 0L;
            foreach (var stored in Undelivered(connection, newest, "ASC"))
            {
                records.Add(stored);
                if (records.Count == most || (bytes += stored.Record.EstimateBytes()) >= LargestBatch)
                {
                    return new(records, stored.Position);
                }
            }

            return new(records, newest);
        });
    }

    /// <summary>The newest undelivered record up to a position, if there is one.</summary>
    public StoredRecord? ReadLast(long upTo) =>
        _journal.Read(connection => Undelivered(connection, upTo, "DESC").Cast<StoredRecord?>().FirstOrDefault());

    public OutboxBatch<ExchangeSummary>? ReadExchanges(int most)
    {
        var newest = _journal.NewestExchange;
        if (newest <= ExchangePosition)
        {
            return null;
        }

        var sql = $"""
            SELECT {ExchangeColumns.NamesWithDetails}, position
            FROM exchanges LEFT JOIN (SELECT * FROM exchange_details WHERE {IsForSink}) USING (id)
            WHERE position > $2
            ORDER BY position LIMIT $3
            """;
        var bytes = 0L;
        var rows = _journal.Read(connection => connection
            .Stream(
                sql,
                row => (Exchange: ExchangeColumns.ReadWithDetails(row), Position: row.GetInt64(row.FieldCount - 1)),
                Sink, ExchangePosition, most)
            .TakeWhile((row, index) => (bytes += row.Exchange.EstimateBytes()) < LargestBatch || index == 0)
            .ToList());
        return new(rows.ConvertAll(row => row.Exchange), rows.Count == 0 ? newest : rows[^1].Position);
    }

    public Task AdvanceRecordsAsync(long position) => AdvanceAsync("citations", ref _position, position);

    public Task AdvanceExchangesAsync(long position) => AdvanceAsync("exchanges", ref _exchangePosition, position);

    /// <summary>How many records up to a position this sink has not had.</summary>
    public long CountUndelivered(SqliteConnection connection, long upTo) => connection.Scalar(
        $"""
        SELECT count(*) FROM citations
        WHERE position <= $3 AND (coalesce(turn, position) > $2 OR turn = {Turns.Waiting}) AND {IsForSink}
        """,
        Sink,
        Position,
        upTo);

    public void CountDropped(long count) => Interlocked.Add(ref _dropped, count);

    private IEnumerable<StoredRecord> Undelivered(SqliteConnection connection, long upTo, string order) => connection.Stream(
        $"""
        SELECT {Passages.WholeColumns}, position FROM citations
        WHERE position > $2 AND position <= $3 AND (turn IS NULL OR $4) AND {IsForSink}
        UNION ALL
        SELECT {Passages.WholeColumns}, turn FROM citations
        WHERE turn > $2 AND turn <= $3 AND {IsForSink}
        ORDER BY position {order}
        """,
        CitationStore.ReadRecord,
        Sink,
        Position,
        upTo,
        TakesProvisional);

    // The cursor moves in memory first, so a journal that cannot be written does not make the sink get a batch again and again.
    private Task AdvanceAsync(string kind, ref long cursor, long position)
    {
        Volatile.Write(ref cursor, position);
        return _journal.RunAsync(connection => connection.Execute("INSERT OR REPLACE INTO cursors VALUES ($1, $2, $3)", kind, Sink, position));
    }
}
