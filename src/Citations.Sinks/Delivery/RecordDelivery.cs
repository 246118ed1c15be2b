using Citations.Sinks.Journal;
using Citations.Sinks.Queries;
using Microsoft.Extensions.Logging;

namespace Citations.Sinks.Delivery;

/// <summary>
/// Tells a bad record from a broken sink, which answer alike. A record is at fault only if the sink takes others.
/// A sink that takes nothing is down, and its cursor waits.
/// </summary>
internal sealed class RecordDelivery(SqliteJournal journal, Outbox outbox, SinkSender sender, DeliveryOptions options, ILogger logger)
{
    private const int RefusalsThatMakeAnOutage = 8;

    private readonly SetAsideRecords _setAside = new(journal, outbox.Sink);
    private readonly SinkProbe _probe = new(journal, outbox, sender);
    private readonly HashSet<long> _sentAhead = [];
    private bool _hasProbeGoneThrough;
    private DateTimeOffset _nextRetry;
    private long _setAsideCount;

    public long SetAside => Volatile.Read(ref _setAsideCount);

    /// <summary>For how many rounds in a row the sink has refused everything.</summary>
    public int OutageRounds { get; private set; }

    public void CountSetAside() => Volatile.Write(ref _setAsideCount, _setAside.Count());

    /// <summary>Delivers a batch and moves the cursor past it, unless the sink takes nothing.</summary>
    public async Task DeliverAsync(OutboxBatch<StoredRecord> batch, CancellationToken cancellationToken)
    {
        var items = batch.Items.Where(stored => !_sentAhead.Contains(stored.Position)).ToList();
        var isWorking = _hasProbeGoneThrough || (sender.HasJustTaken && items.Count == 1);
        var split = await SendAsync(items, Patience(isWorking), cancellationToken);
        _hasProbeGoneThrough = false;
        if (split is { LastRefusal: { } refusal, Taken: [] } && !isWorking)
        {
            await ProbeAsync(refusal, cancellationToken);
            return;
        }

        foreach (var (stored, reason) in split.Refused)
        {
            await _setAside.AddAsync(stored, reason);
            Interlocked.Increment(ref _setAsideCount);
            DeliveryLog.SetAside(logger, outbox.Sink, stored.Record.Id, reason);
            _nextRetry = journal.Options.Time.GetUtcNow() + options.MaxBackoff;
        }

        OutageRounds = 0;
        sender.NoteUpToDate();
        _sentAhead.RemoveWhere(position => position <= batch.Position);
        await outbox.AdvanceRecordsAsync(batch.Position);
    }

    /// <summary>Sends set-aside records again: those that someone asked for, and those whose fault is not yet certain. Returns whether any went.</summary>
    public async Task<bool> ResendAsync(CancellationToken cancellationToken)
    {
        var (now, isWorking) = (journal.Options.Time.GetUtcNow(), sender.HasJustTaken);
        var due = SetAside == 0 ? [] : _setAside.ReadDue(options.BatchSize, includesUncertain: isWorking || now >= _nextRetry);
        if (due.Count > 0)
        {
            var split = await SendAsync(due, isWorking ? int.MaxValue : RefusalsThatMakeAnOutage, cancellationToken);
            var others = due.ExceptBy(split.Taken.Select(stored => stored.Position), stored => stored.Position);
            await _setAside.SettleAsync(split.Taken, others, isWorking ? Resend.WhenAsked : Resend.UntilCertain);
            _nextRetry = now + options.MaxBackoff;
        }

        if (SetAside > 0)
        {
            CountSetAside();
        }

        return due.Count > 0;
    }

    /// <summary>How many single records may be refused before the sink is blamed. In an outage, a refused batch is not split at all.</summary>
    private int Patience(bool isWorking) => (isWorking, OutageRounds) switch
    {
        (true, _) => int.MaxValue,
        (_, > 0) => 0,
        _ => RefusalsThatMakeAnOutage,
    };

    private Task<SplitBatch<StoredRecord>> SendAsync(List<StoredRecord> records, int patience, CancellationToken cancellationToken) =>
        new SplitBatch<StoredRecord>(batch => sender.TrySendAsync(batch, cancellationToken), patience).SendAsync(records);

    private async Task ProbeAsync(string refusal, CancellationToken cancellationToken)
    {
        if (await _probe.TryRoundAsync(cancellationToken) is { } taken)
        {
            (_hasProbeGoneThrough, OutageRounds) = (true, 0);
            _sentAhead.Add(taken);
        }
        else
        {
            OutageRounds++;
            sender.NoteFailure($"it takes no record at all: {refusal}");
        }
    }
}
