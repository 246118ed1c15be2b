using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Citations.Core.Memory;

namespace Citations.Yarp.Telemetry;

/// <summary>The proxy's instruments. Every label comes from the configuration or from a fixed set, so their number is bounded.</summary>
internal sealed class CitationMetrics
{
    /// <summary>The name of the meter, and of the activity source.</summary>
    public const string Name = "Citations.Yarp";

    private static readonly InstrumentAdvice<double> Seconds = new() { HistogramBucketBoundaries = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 180, 600] };

    private readonly ConcurrentDictionary<string, RouteMetrics> _routes = [];
    private readonly Meter _meter;

    public CitationMetrics(IMeterFactory meters)
    {
        _meter = meters.Create(Name);
        Records = _meter.CreateCounter<long>("citations.records", "{record}", "Records made.");
        Support = _meter.CreateCounter<long>(
            "citations.support", "{record}", "Claims compared with their passages, by the final result.");
        JudgeQuestions = _meter.CreateCounter<long>(
            "citations.judge.questions", "{question}", "Questions for a judge, by what became of them.");
        Exchanges = _meter.CreateCounter<long>("citations.exchanges", "{exchange}", "Exchanges that have ended.");
        UpstreamFailures = _meter.CreateCounter<long>(
            "citations.upstream_failures", "{exchange}", "Exchanges that failed, other than with a 4xx.");
        SourcedAnswers = _meter.CreateCounter<long>(
            "citations.sourced_answers", "{answer}", "Whole answers that had sources, by whether they cited any.");
        MalformedMarkers = _meter.CreateCounter<long>("citations.malformed_markers", "{marker}", "Markers that were broken or cut off.");
        Unread = _meter.CreateCounter<long>("citations.unread", "{item}", "Responses, events and markers that passed through unread.");
        Retries = _meter.CreateCounter<long>("citations.retries", "{attempt}", "Attempts after the first.");
        Errors = _meter.CreateCounter<long>("citations.errors", "{response}", "Errors that the gateway answered with by itself.");
        Duration = _meter.CreateHistogram("citations.exchange.duration", "s", "From the request's arrival to the answer's end.", tags: null, Seconds);
        FirstChunk = _meter.CreateHistogram("citations.time_to_first_chunk", "s", "From the request's arrival to the first bytes of the response's body.", tags: null, Seconds);
        HoldBack = _meter.CreateHistogram("citations.hold_back", "s", "How long text was held because it could be the start of a marker.", tags: null, Seconds);
        _meter.CreateObservableUpDownCounter("citations.active_streams", () => _routes.Values.Select(route => route.ActiveStreams), "{stream}", "Requests in progress.");
    }

    public Counter<long> Records { get; }

    public Counter<long> Support { get; }

    public Counter<long> JudgeQuestions { get; }

    public Counter<long> Exchanges { get; }

    public Counter<long> UpstreamFailures { get; }

    public Counter<long> SourcedAnswers { get; }

    public Counter<long> MalformedMarkers { get; }

    public Counter<long> Unread { get; }

    public Counter<long> Retries { get; }

    public Counter<long> Errors { get; }

    public Histogram<double> Duration { get; }

    public Histogram<double> FirstChunk { get; }

    public Histogram<double> HoldBack { get; }

    /// <summary>The same object for as long as the process runs, so that a route's count of streams outlasts a reload.</summary>
    public RouteMetrics For(string route) => _routes.GetOrAdd(route, name => new(name, this));

    public MemoryBudget Watch(MemoryBudget budget)
    {
        _meter.CreateObservableGauge("citations.inspection.memory", () => budget.Used, "By", "Memory held for inspection.");
        return budget;
    }
}
