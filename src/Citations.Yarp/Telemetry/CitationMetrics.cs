using System.Diagnostics.Metrics;
using Citations.Core.Answers;
using Citations.Core.Records;

namespace Citations.Yarp.Telemetry;

/// <summary>The proxy's metrics. Every label comes from the configuration or from a fixed set, so their number is bounded.</summary>
internal sealed class CitationMetrics
{
    public const string MeterName = "Citations.Yarp";

    private readonly Counter<long> _citations;
    private readonly Counter<long> _unread;
    private readonly Counter<long> _malformedMarkers;

    public CitationMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        _citations = meter.CreateCounter<long>("citations.records", "{record}", "Records made.");
        _unread = meter.CreateCounter<long>("citations.unread", "{item}", "Responses and events that passed through unread.");
        _malformedMarkers = meter.CreateCounter<long>("citations.markers.malformed", "{marker}", "Markers that were broken or cut off.");
    }

    public void CountCitation(CitationRecord record) => _citations.Add(1, new("route", record.Route), new("role", WireName.Of(record.Role)));

    public void CountUnread(string route, Transcript transcript)
    {
        foreach (var (reason, count) in transcript.Unread)
        {
            _unread.Add(count, new("route", route), new("reason", WireName.Of(reason)));
        }

        _malformedMarkers.Add(transcript.MalformedMarkers, [new("route", route)]);
    }
}
