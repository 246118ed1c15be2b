using Citations.Core.Records;
using Citations.Sinks.Journal;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Citations.Sinks.Delivery;

/// <summary>Carries a journal's records to one sink: in order, in batches, at least once. A slow or dead sink delays only itself.</summary>
public sealed class SinkDelivery : IAsyncDisposable
{
    private static readonly TimeSpan ResendPoll = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FirstBackoff = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PauseAfterJournalError = TimeSpan.FromSeconds(1);

    private readonly SqliteJournal _journal;
    private readonly DeliveryOptions _options;
    private readonly Outbox _outbox;
    private readonly SinkSender _sender;
    private readonly RecordDelivery _records;
    private readonly Signal _progress = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;
    private bool _hasLoaded;
    private long _oldestTicks;

    /// <summary>Starts delivering, from where the sink of this name stopped. The sink stays the caller's to dispose.</summary>
    public SinkDelivery(SqliteJournal journal, string name, ICitationSink sink, DeliveryOptions? options = null, ILogger<SinkDelivery>? logger = null)
        : this(journal, name, sink, options, logger, answersQueries: false)
    {
    }

    internal SinkDelivery(
        SqliteJournal journal,
        string name,
        ICitationSink sink,
        DeliveryOptions? options,
        ILogger<SinkDelivery>? logger,
        bool answersQueries)
    {
        ArgumentNullException.ThrowIfNull(journal);
        ArgumentException.ThrowIfNullOrEmpty(name);
        _journal = journal;
        _options = options ?? new();
        var log = logger ?? (ILogger)NullLogger.Instance;
        _outbox = new(journal, name, takesExchanges: sink is IExchangeSink) { TakesProvisional = answersQueries };
        _sender = new(name, sink, _options, Time, log);
        _records = new(journal, _outbox, _sender, _options, log);
        try
        {
            Load();
        }
        catch (Exception error) when (error is JournalException || JournalKeeper.IsStorageError(error))
        {
            // The journal reports its own trouble, and delivery starts once that is over.
        }

        journal.Outboxes[name] = _outbox;
        _running = Task.Run(DeliverUntilStoppedAsync);
    }

    /// <summary>How the sink is doing.</summary>
    public SinkStatus Status
    {
        get
        {
            var oldest = Volatile.Read(ref _oldestTicks);
            var age = oldest > 0 ? TimeSpan.FromTicks(Math.Max(0, Time.GetUtcNow().UtcTicks - oldest)) : TimeSpan.Zero;
            return new(
                _outbox.Sink, _outbox.Backlog, age, _sender.IsFailing,
                _sender.Delivered, _sender.Failures, _records.SetAside, _outbox.Dropped);
        }
    }

    private TimeProvider Time => _journal.Options.Time;

    /// <summary>Completes when the sink has everything that has been appended so far. Returns false if it is cancelled first.</summary>
    public async Task<bool> DrainAsync(CancellationToken cancellationToken)
    {
        try
        {
            await _journal.FlushAsync().WaitAsync(cancellationToken);
            var (records, exchanges) = (_journal.Newest, _journal.NewestExchange);
            for (var progress = _progress.Next; _outbox.Position < records || _outbox.ExchangePosition < exchanges; progress = _progress.Next)
            {
                await progress.WaitAsync(cancellationToken);
            }

            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    /// <summary>Stops at once. What is undelivered stays in the journal for the next start.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        _stop.Dispose();
    }

    private void Load()
    {
        if (!_hasLoaded)
        {
            _outbox.LoadCursors();
            _records.CountSetAside();
            _hasLoaded = true;
        }
    }

    private async Task DeliverUntilStoppedAsync()
    {
        var never = new TaskCompletionSource().Task;
        while (!_stop.IsCancellationRequested)
        {
            // A batch that waits for a dead sink must not outlive its erasure.
            using var round = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token, _outbox.NextErasure);
            var (wakeUp, pause) = (_journal.Committed.Next, TimeSpan.Zero);
            try
            {
                _outbox.IsIdle = false;
                var wasBusy = await DeliverNextAsync(round.Token);
                _outbox.IsIdle = !wasBusy;
                (wakeUp, pause) = _records.OutageRounds > 0 ? (never, Backoff(_records.OutageRounds))
                    : (wakeUp, wasBusy ? TimeSpan.Zero : _records.SetAside > 0 ? ResendPoll : Timeout.InfiniteTimeSpan);
            }
            catch (Exception error) when (!round.IsCancellationRequested)
            {
                (wakeUp, pause) = (never, PauseAfterJournalError);
                if (_journal.Failure is null && !JournalRebuild.IsNeededAfter(error))
                {
                    _sender.NoteFailure(error.Message);
                }
            }
            catch (Exception)
            {
                continue;
            }

            _progress.Raise();
            if (pause != TimeSpan.Zero)
            {
                await wakeUp.WaitAsync(pause, Time, round.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private TimeSpan Backoff(int round)
    {
        var doubled = FirstBackoff * Math.Pow(2, Math.Min(round, 20));
        return (doubled < _options.MaxBackoff ? doubled : _options.MaxBackoff) * (0.5 + Random.Shared.NextDouble() / 2);
    }

    /// <summary>Returns whether there was anything to deliver.</summary>
    private async Task<bool> DeliverNextAsync(CancellationToken cancellationToken)
    {
        Load();
        var records = _outbox.ReadRecords(_options.BatchSize);
        Volatile.Write(ref _oldestTicks, records is { Items: [var first, ..] } ? first.Record.CreatedAt.UtcTicks : 0);
        await (records is null ? Task.CompletedTask : _records.DeliverAsync(records, cancellationToken));
        if (_records.OutageRounds > 0)
        {
            return true;
        }

        var exchanges = _outbox.ReadExchanges(_options.BatchSize);
        if (exchanges is not null)
        {
            var split = await new SplitBatch<ExchangeSummary>(batch => _sender.TrySendAsync(batch, cancellationToken)).SendAsync(exchanges.Items);
            split.Refused.ForEach(refused => _sender.NoteSkipped(refused.Item, refused.Reason));
            await _outbox.AdvanceExchangesAsync(exchanges.Position);
        }

        return await _records.ResendAsync(cancellationToken) || records is not null || exchanges is not null;
    }
}
