using System.Diagnostics;
using Citations.Core;
using Citations.Core.Exchanges;
using Citations.Core.Records;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Citations.Yarp.Telemetry;

/// <summary>What is measured of one exchange as it goes, for its span, its metrics and its log line.</summary>
internal sealed class ExchangeTelemetry
{
    private readonly string _mode;
    private readonly RouteMetrics _metrics;
    private readonly TimeProvider _time;
    private readonly ILogger _logger;
    private readonly Activity? _span;
    private readonly long _started;
    private string? _upstream;
    private long? _holdingSince;
    private TimeSpan? _firstChunk;
    private int _cited;
    private int _consulted;
    private int _wrong;

    public ExchangeTelemetry(HttpRequest request, string mode, RouteMetrics metrics, TimeProvider time, ILogger logger)
    {
        (_mode, _metrics, _time, _logger) = (mode, metrics, time, logger);
        _started = time.GetTimestamp();
        StartedAt = time.GetUtcNow();
        ActivityContext.TryParse(request.Headers.TraceParent, request.Headers.TraceState, isRemote: true, out var caller);
        _span = ExchangeSpan.Start(caller);
        TraceId = (_span?.TraceId ?? caller.TraceId) is var trace && trace != default ? trace.ToString() : null;
    }

    public DateTimeOffset StartedAt { get; }

    public string? TraceId { get; }

    /// <summary>The code of the gateway's own error, if it answered with one.</summary>
    public string? ErrorCode { get; set; }

    public void NoteAttempt(string upstream, HttpRequestMessage request)
    {
        _upstream = upstream;
        if (_span is not null)
        {
            request.Headers.Remove("traceparent");
            request.Headers.TryAddWithoutValidation("traceparent", _span.Id);
        }
    }

    /// <summary>Slow checks call this from their own thread.</summary>
    public void Count(CitationRecord record)
    {
        _metrics.CountRecord(record);
        Interlocked.Increment(ref record.Role == CitationRole.Cited ? ref _cited : ref _consulted);
        Interlocked.Add(ref _wrong, Verdicts.IsWrong(record.Verdict) ? 1 : 0);
    }

    /// <summary>Called after each read from the upstream. It looks at the clock only when something has changed.</summary>
    public void NoteRead(bool isHoldingText)
    {
        if (_firstChunk is null)
        {
            _firstChunk = _time.GetElapsedTime(_started);
            _metrics.NoteFirstChunk(_firstChunk.Value);
        }

        if (isHoldingText)
        {
            _holdingSince ??= _time.GetTimestamp();
        }
        else if (_holdingSince is { } since)
        {
            _metrics.NoteHoldBack(_time.GetElapsedTime(since));
            _holdingSince = null;
        }
    }

    public void End(ExchangeSummary summary, ExchangeStatus status, IReadOnlyDictionary<UnreadReason, int> unread)
    {
        foreach (var (reason, count) in unread)
        {
            _metrics.CountUnread(reason, count);
        }

        _metrics.CountExchange(summary, status, hasCited: _cited > 0);
        Log.ExchangeEnded(_logger, summary.Id, summary.Route, summary.Outcome, summary.Status, _cited);
        if (status.Fault is { } fault)
        {
            // An exception's message can quote the text that caused it.
            Log.Fault(_logger, summary.Id, fault.GetType().Name, fault.StackTrace);
        }

        if (_span is { IsAllDataRequested: true })
        {
            ExchangeSpan.Describe(_span, summary, status, _upstream, ErrorCode);
            _span.SetTag("gen_ai.response.time_to_first_chunk", _firstChunk?.TotalSeconds)
                .SetTag("citations.mode", _mode)
                .SetTag("citations.cited", _cited)
                .SetTag("citations.consulted", _consulted)
                .SetTag("citations.wrong", _wrong);
        }

        _span?.Dispose();
    }
}
