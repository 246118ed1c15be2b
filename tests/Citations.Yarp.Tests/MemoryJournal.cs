using System.Collections.Concurrent;

namespace Citations.Yarp.Tests;

public sealed class MemoryJournal : IJournal
{
    public ConcurrentQueue<CitationRecord> Records { get; } = [];

    public ConcurrentQueue<ExchangeSummary> Exchanges { get; } = [];

    public Func<Task> Flush { get; set; } = () => Task.CompletedTask;

    public void Append(CitationRecord record, IReadOnlyList<string>? sinks) => Records.Enqueue(record);

    public void Append(ExchangeSummary exchange) => Exchanges.Enqueue(exchange);

    public Task FlushAsync() => Flush();

    public async Task<ExchangeOutcome> OutcomeAsync()
    {
        await Eventually.True(() => !Exchanges.IsEmpty);
        return Assert.Single(Exchanges).Outcome;
    }
}
