using System.Data.Common;
using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;
using Citations.Sinks.Queries;
using Microsoft.Extensions.Logging;

namespace Citations.Sinks.Hosting;

/// <summary>The configured sinks, running.</summary>
internal sealed class SinkSet(SqliteJournal journal, ILoggerFactory logging) : IAsyncDisposable
{
    private static readonly TimeSpan LongestScrub = TimeSpan.FromSeconds(20);

    private readonly JournalStore _journalStore = new(journal);
    private volatile Running[] _running = [];

    public IEnumerable<SinkStatus> Statuses => _running.Select(running => running.Status);

    /// <summary>Where queries go: to the sink that has <c>query: true</c>, or else to the journal.</summary>
    public CitationStore Store => Array.Find(_running, running => running.Definition.AnswersQueries)?.Store ?? _journalStore;

    /// <summary>Starts, restarts and stops sinks to match. One whose settings are the same is left running.</summary>
    public async Task ApplyAsync(IReadOnlyList<SinkDefinition> definitions)
    {
        var before = _running;
        var kept = Array.FindAll(before, running => definitions.Any(running.Definition.IsSameAs));
        _running = kept;
        foreach (var outdated in before.Except(kept))
        {
            await (outdated.Retention?.DisposeAsync() ?? default);
            await outdated.Delivery.DisposeAsync();
            (outdated.Sink as IDisposable)?.Dispose();
        }

        _running = [.. definitions.Select(definition => Array.Find(kept, running => running.Definition.IsSameAs(definition)) ?? Start(definition))];

        // A sink that is gone no longer keeps records from being pruned.
        foreach (var name in journal.Outboxes.Keys.Except(definitions.Select(definition => definition.Name)))
        {
            journal.Outboxes.TryRemove(name, out _);
        }
    }

    /// <summary>Erases the matching records in the journal and in every sink that has a store.</summary>
    /// <returns>The most that any of them had, and whether the journal's files are free of their text by now.</returns>
    public async Task<(long Records, bool IsOverwritten)> EraseAsync(CitationQuery query, CancellationToken cancellationToken)
    {
        var storing = Array.FindAll(_running, running => running.Store is not null);
        await Task.WhenAll(storing.Select(running => running.Store!.CatchUpAsync(query, cancellationToken)));

        // The journal goes first, or it would deliver them again.
        var erased = await _journalStore.EraseAsync(query, cancellationToken);
        var scrubbing = journal.Upkeep.ScrubWithinAsync(LongestScrub);
        foreach (var running in storing)
        {
            erased = Math.Max(erased, await EraseInAsync(running, query, cancellationToken));
        }

        return (erased, await scrubbing);
    }

    public async Task DrainAsync(CancellationToken cancellationToken)
    {
        await Task.WhenAll(_running.Select(running => running.Delivery.DrainAsync(cancellationToken)));
        foreach (var status in Statuses.Where(status => status.Backlog > 0))
        {
            DeliveryLog.LeftUndelivered(logging.CreateLogger<SinkDelivery>(), status.Name, status.Backlog);
        }
    }

    public async ValueTask DisposeAsync() => await ApplyAsync([]);

    private static async Task<long> EraseInAsync(Running running, CitationQuery query, CancellationToken cancellationToken)
    {
        try
        {
            return await running.Store!.EraseAsync(query, cancellationToken);
        }
        catch (DbException error)
        {
            var cause = error.InnerException is TimeoutException ? "It did not answer in time. Its table may be locked." : error.Message;
            throw new StoreException($"sink {running.Definition.Name}: {cause}", error);
        }
    }

    private Running Start(SinkDefinition definition)
    {
        var (sink, logger) = (definition.Open(), logging.CreateLogger<SinkDelivery>());
        var delivery = new SinkDelivery(journal, definition.Name, sink, definition.Delivery, logger, definition.AnswersQueries);
        var store = definition.Type.StoreOf(sink, delivery);
        var retention = definition.Retention is { } kept
            ? new StoreRetention(definition.Name, store!, kept, journal.Options.Time, logger)
            : null;
        return new(definition, sink, delivery, store, retention);
    }

    private sealed record Running(
        SinkDefinition Definition, ICitationSink Sink, SinkDelivery Delivery, CitationStore? Store, StoreRetention? Retention)
    {
        public SinkStatus Status => Retention is { IsFailing: true } ? Delivery.Status with { IsFailing = true } : Delivery.Status;
    }
}
