using System.Collections.Frozen;
using System.Diagnostics.Metrics;
using Citations.Core;
using Citations.Core.Exchanges;
using Citations.Core.Records;
using Citations.Yarp.Protocol;

namespace Citations.Yarp.Telemetry;

/// <summary>One route's measurements.</summary>
internal sealed class RouteMetrics
{
    // An upstream chooses a citation's type, so any other becomes "other".
    private static readonly FrozenSet<string> KnownTypes =
    [
        "char_location", "page_location", "content_block_location", "search_result_location", "web_search_result_location", "web_search_result",
        "url_citation", "file_citation", "container_file_citation", "file_path", "file_search_result", "search_result", "citation", "reference",
        "grounding_support", "grounding_chunk", "citation_source", "document", "tool", "cite", "numbered-link", "host-link", "dagger", "bracket",
        "inferred", "custom",
    ];

    private readonly KeyValuePair<string, object?> _route;
    private readonly CitationMetrics _instruments;
    private int _activeStreams;

    public RouteMetrics(string route, CitationMetrics instruments)
    {
        (_route, _instruments) = (new("route", route), instruments);

        // Prometheus sees no increase in a series that first appears with its first event.
        instruments.Retries.Add(0, _route, new("reason", "connect"));
        instruments.Errors.Add(0, _route, new("code", GatewayErrors.Unreachable.Code));
        instruments.UpstreamFailures.Add(0, _route);
        instruments.SourcedAnswers.Add(0, _route, new("cited", "false"));
        instruments.Support.Add(0, _route, new("support", WireName.Of(SupportResult.Unsupported)), new("by", SupportFinding.Lexical));
        instruments.JudgeQuestions.Add(0, _route, new("outcome", WireName.Of(JudgeOutcome.Failed)));
        foreach (var reason in WireName.All<UnreadReason>())
        {
            instruments.Unread.Add(0, _route, new("reason", reason));
        }
    }

    public Measurement<long> ActiveStreams => new(Volatile.Read(ref _activeStreams), _route);

    /// <summary>Returns how many streams are open, this one included.</summary>
    public int EnterStream() => Interlocked.Increment(ref _activeStreams);

    public void LeaveStream() => Interlocked.Decrement(ref _activeStreams);

    public void CountRetry(string reason) => _instruments.Retries.Add(1, _route, new("reason", reason));

    public void CountUnread(UnreadReason reason, int count) => _instruments.Unread.Add(count, _route, new("reason", WireName.Of(reason)));

    public void CountError(string code) => _instruments.Errors.Add(1, _route, new("code", code));

    public void CountRecord(CitationRecord record)
    {
        var type = KnownTypes.Contains(record.Type) ? record.Type : "other";
        var verdict = record.Verdict is { } given ? WireName.Of(given) : "consulted";
        _instruments.Records.Add(1, _route, new("type", type), new("verdict", verdict));
    }

    public void CountSupport(SupportResult result, string by) =>
        _instruments.Support.Add(1, _route, new("support", WireName.Of(result)), new("by", by));

    public void CountQuestion(JudgeOutcome outcome) =>
        _instruments.JudgeQuestions.Add(1, _route, new("outcome", WireName.Of(outcome)));

    public void NoteFirstChunk(TimeSpan time) => _instruments.FirstChunk.Record(time.TotalSeconds, _route);

    public void NoteHoldBack(TimeSpan time) => _instruments.HoldBack.Record(time.TotalSeconds, _route);

    public void CountExchange(ExchangeSummary summary, ExchangeStatus status, bool hasCited)
    {
        _instruments.Exchanges.Add(1, _route, new("dialect", summary.Dialect ?? "unknown"), new("outcome", WireName.Of(summary.Outcome)));
        var isUpstreamsFault = summary is { Outcome: ExchangeOutcome.UpstreamFailed, Status: not (>= 400 and < 500) };
        _instruments.UpstreamFailures.Add(isUpstreamsFault ? 1 : 0, _route);
        _instruments.Duration.Record((summary.EndedAt - summary.StartedAt).TotalSeconds, _route);
        _instruments.MalformedMarkers.Add(status.MalformedMarkers, _route);
        if (_instruments.SourcedAnswers.Enabled && status.IsSourcedAnswer)
        {
            _instruments.SourcedAnswers.Add(1, _route, new("cited", hasCited ? "true" : "false"));
        }
    }
}
