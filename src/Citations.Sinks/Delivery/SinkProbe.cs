using Citations.Sinks.Journal;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Delivery;

/// <summary>A whole batch may be bad, so this looks in the backlog for one record that the sink takes, from the newest back.</summary>
internal sealed class SinkProbe(SqliteJournal journal, Outbox outbox, SinkSender sender)
{
    private const int RecordsPerRound = 8;

    private long _newest;
    private long _next;

    /// <summary>Returns the position of the record that the sink took, if it took one. The next round starts with that one.</summary>
    public async Task<long?> TryRoundAsync(CancellationToken cancellationToken)
    {
        // What is new is tried once, and the walk then goes on from where it was.
        var newest = journal.Newest;
        if (newest != _newest && await TrySendAsync(outbox.ReadLast(_newest = newest), cancellationToken) is { } latest)
        {
            return _next = latest;
        }

        _next = _next > outbox.Position ? _next : newest;
        for (var tries = 0; tries < RecordsPerRound && _next > outbox.Position; tries++)
        {
            var probe = outbox.ReadLast(_next);
            if (await TrySendAsync(probe, cancellationToken) is { } position)
            {
                return _next = position;
            }

            _next = (probe?.Position ?? 0) - 1;
        }

        return null;
    }

    private async Task<long?> TrySendAsync(StoredRecord? probe, CancellationToken cancellationToken) =>
        probe is { } stored && await sender.TrySendAsync([stored], cancellationToken) is null ? stored.Position : null;
}
