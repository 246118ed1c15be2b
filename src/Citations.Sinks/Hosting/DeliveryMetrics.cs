using System.Diagnostics.Metrics;
using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;

namespace Citations.Sinks.Hosting;

/// <summary>Metrics on the journal and the sinks. They are read when they are collected, so they cost nothing in between.</summary>
internal static class DeliveryMetrics
{
    public static void Register(Meter meter, SqliteJournal journal, SinkSet sinks)
    {
        meter.CreateObservableGauge("citations.journal.failing", () => journal.Trouble is null ? 0 : 1,
            description: "1 while the journal cannot be written, pruned or rebuilt.");
        meter.CreateObservableGauge(
            "citations.journal.damaged", () => journal.File.DamagedCopies().Count, "{file}", "Damaged journals that are kept.");
        meter.CreateObservableGauge("citations.journal.queued", () => journal.Queued, "{record}", "Records in memory that wait for a commit.");
        meter.CreateObservableGauge("citations.journal.size", () => journal.Size, "By", "The journal's data, as its size cap counts it.");
        meter.CreateObservableCounter("citations.journal.dropped", () => journal.Dropped, "{record}", "Records lost because the journal's queue was full.");

        Func<IEnumerable<Measurement<double>>> BySink(Func<SinkStatus, double> read) =>
            () => sinks.Statuses.Select(status => new Measurement<double>(read(status), KeyValuePair.Create<string, object?>("sink", status.Name)));
        meter.CreateObservableGauge("citations.sink.backlog", BySink(status => status.Backlog), "{record}", "Records after the sink's cursor.");
        meter.CreateObservableGauge("citations.sink.age", BySink(status => status.OldestAge.TotalSeconds), "s", "How long the oldest undelivered record has waited.");
        meter.CreateObservableGauge("citations.sink.set_aside", BySink(status => status.SetAside), "{record}", "Records that the sink refused for good.");
        meter.CreateObservableCounter("citations.sink.delivered", BySink(status => status.Delivered), "{record}", "Records that the sink has stored.");
        meter.CreateObservableCounter("citations.sink.failures", BySink(status => status.Failures), "{attempt}", "Attempts that failed.");
        meter.CreateObservableCounter(
            "citations.sink.dropped", BySink(status => status.Dropped), "{record}", "Records that the journal dropped before the sink had them.");
    }
}
