namespace Citations.Core.Records;

/// <summary>Where records go. It is called from request threads, so no member may block.</summary>
public interface IJournal
{
    /// <summary>Queues a record. One whose id is already stored is ignored.</summary>
    /// <param name="record">The record.</param>
    /// <param name="sinks">The names of the sinks that should get it, or null for all of them.</param>
    void Append(CitationRecord record, IReadOnlyList<string>? sinks);

    /// <summary>Queues the end of an exchange.</summary>
    void Append(ExchangeSummary exchange);

    /// <summary>Completes once everything queued so far is stored, or at once while the store is failing.</summary>
    Task FlushAsync();
}
