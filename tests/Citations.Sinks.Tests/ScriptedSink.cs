using System.Collections.Concurrent;

namespace Citations.Sinks.Tests;

/// <summary>A sink that stores a batch unless its script throws.</summary>
internal sealed class ScriptedSink(Func<IReadOnlyList<CitationRecord>, Task>? before = null) : ICitationSink
{
    public ConcurrentQueue<CitationRecord> Stored { get; } = [];

    public static ScriptedSink Refusing(Func<CitationRecord, bool> isRefused) =>
        new(batch => batch.Any(isRefused) ? throw new SinkRefusedException("no") : Task.CompletedTask);

    public async Task WriteAsync(IReadOnlyList<CitationRecord> records, CancellationToken cancellationToken)
    {
        await (before?.Invoke(records) ?? Task.CompletedTask);
        records.ToList().ForEach(Stored.Enqueue);
    }
}
