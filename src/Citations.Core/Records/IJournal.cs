namespace Citations.Core.Records;

/// <summary>Where records go. It is called from request threads, so no member may block.</summary>
public interface IJournal
{
    /// <summary>Queues a record. One whose id is already stored is ignored.</summary>
    /// <param name="record">The record.</param>
    /// <param name="sinks">The names of the sinks that should get it, or null for all of them.</param>
    void Append(CitationRecord record, IReadOnlyList<string>? sinks);

    /// <summary>
    /// Queues a record whose support a judge may still change. It can be queried at once, and sinks get it when it is final.
    /// By default it is appended only then.
    /// </summary>
    /// <param name="record">The record, with the result of the lexical check.</param>
    /// <param name="sinks">The names of the sinks that should get it, or null for all of them.</param>
    /// <returns>What to call, once, with the final record.</returns>
    Action<CitationRecord> AppendProvisional(CitationRecord record, IReadOnlyList<string>? sinks) => final => Append(final, sinks);

    /// <summary>Queues the end of an exchange.</summary>
    void Append(ExchangeSummary exchange);

    /// <summary>Completes once everything queued so far is stored, or at once while the store is failing.</summary>
    Task FlushAsync();
}
