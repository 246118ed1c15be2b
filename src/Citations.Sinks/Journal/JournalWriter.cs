using Microsoft.Extensions.Logging;

namespace Citations.Sinks.Journal;

/// <summary>The one thread that writes. It commits in groups, and between commits runs jobs and indexes records for search.</summary>
internal sealed class JournalWriter : IDisposable
{
    /// <summary>Under steady load there is no idle moment, so indexing also starts once it is this many records behind.</summary>
    private const int MostUnindexed = 20_000;
    private const int SmallBatch = 200;

    private static readonly TimeSpan IdleBeforeIndexing = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RestBetweenSteps = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan PauseBeforeOpening = TimeSpan.FromSeconds(1);

    private readonly JournalKeeper _keeper;
    private readonly JournalQueue _queue;
    private readonly ILogger _logger;
    private readonly Thread _thread;
    private long _newest;
    private long _newestExchange;

    /// <exception cref="JournalException">The journal cannot be opened for a reason that only an operator can put right.</exception>
    public JournalWriter(JournalKeeper keeper, JournalQueue queue, ILogger logger)
    {
        (_keeper, _queue, _logger) = (keeper, queue, logger);
        TryOpen();
        _thread = new(WriteUntilClosed) { Name = "journal", IsBackground = true };
        _thread.Start();
    }

    public Signal Committed { get; } = new();

    public long Newest => Volatile.Read(ref _newest);

    public long NewestExchange => Volatile.Read(ref _newestExchange);

    /// <summary>The position of the last record that was pruned.</summary>
    public long Pruned { get; set; }

    /// <summary>Stores what is still queued.</summary>
    public void Dispose()
    {
        _queue.Close();
        _thread.Join();
    }

    private void WriteUntilClosed()
    {
        for (var (isOpen, wasIdle) = (true, false); isOpen || (_queue.Count > 0 && (_keeper.Failure is null || _keeper.IsDamaged));)
        {
            MakeReady();
            var unindexed = Newest - _keeper.Open?.Search.Position;
            var wait = unindexed switch
            {
                null => PauseBeforeOpening,
                <= 0 => (TimeSpan?)null,
                _ => wasIdle ? RestBetweenSteps : IdleBeforeIndexing,
            };
            isOpen = _queue.Take(wait, out var batch, out var jobs);
            if (batch is not null)
            {
                Commit(batch);

                // A commit costs as much as a dozen records. This costs a lone response nothing, and lets busy ones share the next.
                Thread.Sleep(batch.Records.Count < SmallBatch ? 1 : 0);
            }

            Array.ForEach(jobs, Run);
            wasIdle = batch is null && jobs.Length == 0;
            if (isOpen && _keeper.Failure is null && unindexed > (wasIdle ? 0 : MostUnindexed))
            {
                wasIdle &= TryIndex(isUrgent: unindexed > MostUnindexed);
            }
        }

        if (_queue.Count is > 0 and var lost)
        {
            JournalLog.LostAtClose(_logger, lost);
        }
    }

    private void MakeReady()
    {
        try
        {
            if (_keeper.IsDamaged)
            {
                _keeper.Rebuild((Newest, NewestExchange));
            }

            if (_keeper.Open is null)
            {
                TryOpen();
            }
        }
        catch (JournalException error)
        {
            _keeper.NoteFailure(error);
        }
    }

    private void TryOpen()
    {
        if (_keeper.TryOpen())
        {
            var open = _keeper.Open!;
            Pruned = open.Pruned;
            Advance(open.Newest.Record, open.Newest.Exchange);
        }
    }

    private void Advance(long? record, long? exchange)
    {
        Volatile.Write(ref _newest, record ?? _newest);
        Volatile.Write(ref _newestExchange, exchange ?? _newestExchange);
        _keeper.NoteSuccess();
        Committed.Raise();
    }

    private void Commit(JournalBatch batch)
    {
        try
        {
            if (_keeper.Open?.Batches.Write(batch) is var (record, exchange))
            {
                Advance(record, exchange);
            }
        }
        catch (Exception error) when (JournalKeeper.IsStorageError(error))
        {
            _keeper.NoteFailure(error);
        }

        _queue.Finish(isStored: _keeper.Failure is null);
    }

    private bool TryIndex(bool isUrgent)
    {
        try
        {
            _keeper.Open!.Search.Step(Newest, isUrgent);
            return true;
        }
        catch (Exception error) when (JournalKeeper.IsStorageError(error))
        {
            // Any trouble other than damage meets the next commit too, which reports it.
            _keeper.NoteError(error);
            return false;
        }
    }

    private void Run(JournalJob job)
    {
        try
        {
            // A job that comes after one which found damage gets the new journal.
            MakeReady();
            job.Work(_keeper.Open?.Connection ?? throw JournalException.Unavailable(_keeper.Failure));
            job.Done.SetResult();
        }
        catch (Exception error)
        {
            _keeper.NoteError(error);
            job.Done.SetException(error);
        }
    }
}
