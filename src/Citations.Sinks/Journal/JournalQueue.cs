using Citations.Core.Records;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>What goes into one commit.</summary>
internal sealed class JournalBatch
{
    public List<QueuedRecord> Records { get; } = [];

    /// <summary>The final form of records that were provisional.</summary>
    public List<CitationRecord> Settled { get; } = [];

    public List<ExchangeSummary> Exchanges { get; } = [];

    /// <summary>The records' long quotes. Records with the same one share its string.</summary>
    public HashSet<string> Passages { get; } = new(Journal.Passages.Comparer);

    public long Bytes { get; set; }

    /// <summary>Set once someone waits for the commit.</summary>
    public TaskCompletionSource? Committed { get; set; }

    public bool IsEmpty => Records.Count + Settled.Count + Exchanges.Count == 0;

    /// <summary>The memory that keeping a passage would add.</summary>
    public long CostOf(string? passage) => passage is null || Passages.Contains(passage) ? 0 : 2L * passage.Length;

    public string? Share(string? passage) =>
        passage is not null && !Passages.Add(passage) && Passages.TryGetValue(passage, out var shared) ? shared : passage;
}

/// <summary>Other work for the journal's one writer, such as moving a cursor.</summary>
internal sealed record JournalJob(Action<SqliteConnection> Work)
{
    public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>The hand-over from request threads to the writer. Adding never waits for the disk, and the queue's size is bounded.</summary>
internal sealed class JournalQueue(long capacity)
{
    // With no one waiting, records gather for this long, so that a commit's fixed cost is shared.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(250);
    private const int FullBatch = 4096;

    private readonly object _gate = new();
    private readonly Queue<JournalJob> _jobs = [];
    private JournalBatch _filling = new();
    private JournalBatch? _writing;
    private bool _isClosed;

    public int Count
    {
        get
        {
            lock (_gate)
            {
                return _filling.Records.Count + (_writing?.Records.Count ?? 0);
            }
        }
    }

    public bool TryAdd(QueuedRecord queued)
    {
        lock (_gate)
        {
            if (!TryReserve(queued.Record.EstimateBytes() + _filling.CostOf(queued.Passage) + _filling.CostOf(queued.NativePassage)))
            {
                return false;
            }

            var (passage, nativePassage) = (_filling.Share(queued.Passage), _filling.Share(queued.NativePassage));
            _filling.Records.Add(queued with { Passage = passage, NativePassage = nativePassage });
            return true;
        }
    }

    /// <summary>It needs no room, because there is one for each provisional record that found some.</summary>
    public void Settle(CitationRecord final)
    {
        lock (_gate)
        {
            if (_filling.IsEmpty)
            {
                Monitor.Pulse(_gate);
            }

            _filling.Settled.Add(final with { CitedText = null, ClaimText = null, Native = null });
        }
    }

    public void Add(ExchangeSummary exchange)
    {
        lock (_gate)
        {
            if (TryReserve(exchange.EstimateBytes()))
            {
                _filling.Exchanges.Add(exchange);
            }
        }
    }

    public Task Add(JournalJob job)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosed, typeof(SqliteJournal));
            _jobs.Enqueue(job);
            Monitor.Pulse(_gate);
            return job.Done.Task;
        }
    }

    public Task FlushAsync()
    {
        lock (_gate)
        {
            if ((_filling.IsEmpty ? _writing : _filling) is not { } last)
            {
                return Task.CompletedTask;
            }

            if (last.Committed is null)
            {
                last.Committed = new(TaskCreationOptions.RunContinuationsAsynchronously);
                Monitor.Pulse(_gate);
            }

            return last.Committed.Task;
        }
    }

    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>Waits for work. A batch that was taken and not finished comes again. Returns false once the queue is closed.</summary>
    public bool Take(TimeSpan? longestWait, out JournalBatch? batch, out JournalJob[] jobs)
    {
        lock (_gate)
        {
            if (_writing is not null && !_isClosed)
            {
                WaitOut(Linger);
            }
            else if (_filling.IsEmpty && !IsUrgent())
            {
                Monitor.Wait(_gate, longestWait ?? Timeout.InfiniteTimeSpan);
            }

            if (_writing is null && !_filling.IsEmpty)
            {
                if (!IsUrgent())
                {
                    Monitor.Wait(_gate, Linger);
                }

                (_writing, _filling) = (_filling, new());
            }

            (batch, jobs) = (_writing, [.. _jobs]);
            _jobs.Clear();
            return !_isClosed;
        }
    }

    /// <summary>Releases those who wait. After a failure the batch stays, to be tried again.</summary>
    public void Finish(bool isStored)
    {
        lock (_gate)
        {
            _writing?.Committed?.TrySetResult();
            if (isStored)
            {
                _writing = null;
            }
            else
            {
                _filling.Committed?.TrySetResult();
                (_filling.Committed, _writing!.Committed) = (null, null);
            }
        }
    }

    private bool IsUrgent() => _isClosed || _jobs.Count > 0 || _filling.Committed is not null || _filling.Records.Count >= FullBatch;

    private void WaitOut(TimeSpan pause)
    {
        var until = Environment.TickCount64 + (long)pause.TotalMilliseconds;
        while (!_isClosed && until - Environment.TickCount64 is > 0 and var left)
        {
            Monitor.Wait(_gate, (int)left);
        }
    }

    private bool TryReserve(long bytes)
    {
        var held = _filling.Bytes + (_writing?.Bytes ?? 0);
        if (_isClosed || (held > 0 && held + bytes > capacity))
        {
            return false;
        }

        if (_filling.IsEmpty || _filling.Records.Count == FullBatch)
        {
            Monitor.Pulse(_gate);
        }

        _filling.Bytes += bytes;
        return true;
    }
}
