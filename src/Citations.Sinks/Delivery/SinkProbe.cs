using Citations.Sinks.Journal;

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
        var newest = journal.Newest;
        var hasNew = newest != _newest;
        _newest = newest;
        _next = _next > outbox.Position ? _next : newest;

        // What is new is tried once, and the walk then goes on from where it was.
        var isTaken = hasNew && await TryLastAsync(newest, cancellationToken);
        for (var tries = 0; !isTaken && tries < RecordsPerRound && _next > outbox.Position; tries++)
        {
            isTaken = await TryLastAsync(_next, cancellationToken);
        }

        return isTaken ? _next : null;
    }

    /// <summary>Sends the last record up to a position. The walk stops at it if the sink takes it, and is otherwise past it.</summary>
    private async Task<bool> TryLastAsync(long upTo, CancellationToken cancellationToken)
    {
        var probe = outbox.ReadLast(upTo);
        var isTaken = probe is { } stored && await sender.TrySendAsync([stored], cancellationToken) is null;
        var position = probe?.Position ?? 0;
        _next = isTaken ? position : Math.Min(_next, position - 1);
        return isTaken;
    }
}
