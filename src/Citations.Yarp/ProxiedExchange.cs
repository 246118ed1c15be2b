using System.Diagnostics;
using Citations.Core;
using Citations.Core.Records;
using Citations.Core.Text;
using Citations.Yarp.Checks;
using Citations.Yarp.Settings;
using Citations.Yarp.Telemetry;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp;

/// <summary>One exchange as it passes through the proxy: it joins the HTTP request, the engine and the journal.</summary>
internal sealed class ProxiedExchange : IAsyncDisposable
{
    /// <summary>The longest that the end of a response waits for its records to be stored.</summary>
    private static readonly TimeSpan LongestCommit = TimeSpan.FromSeconds(3);

    private readonly ExchangeServices _services;
    private readonly ExchangeInfo _info;
    private readonly DateTimeOffset _startedAt;
    private Exchange? _engine;
    private ExchangeChecks? _checks;
    private bool _hasUnstoredRecords;
    private bool _hasEnded;

    public ProxiedExchange(HttpContext context, string route, RouteSettings settings, ExchangeServices services)
    {
        (Context, Settings, _services, _startedAt) = (context, settings, services, services.Time.GetUtcNow());
        var headers = context.Request.Headers;
        _info = new()
        {
            Path = context.Request.Path.Value,
            Route = route,
            TraceId = Activity.Current?.TraceId.ToString() ?? (ActivityContext.TryParse(headers.TraceParent, null, out var caller) ? caller.TraceId.ToString() : null),
            SourceSite = headers[CitationHeaders.SourceSite],
            SourceUrl = headers[CitationHeaders.SourceUrl],
            ContextNote = headers[CitationHeaders.ContextNote],
            Time = services.Time,
            Memory = services.Memory,
        };
        context.Features.Set(this);
    }

    public string Id => _info.Id;

    public HttpContext Context { get; }

    public RouteSettings Settings { get; }

    public Exchange Engine => _engine ?? throw new InvalidOperationException("The exchange has not started.");

    public void Start(ReadOnlyMemory<byte> request)
    {
        _engine = new(Settings.Options, _info, request, OnRecord);
        _engine.Transcript.OnPending = pending => (_checks ??= new(_services.Checks, OnRecord)).Start(pending);
    }

    public void CountUnread(UnreadReason reason) => Engine.Transcript.CountUnread(reason);

    /// <summary>Ends the exchange, and completes when its records are safe or the wait has gone on too long.</summary>
    public async Task CommitAsync()
    {
        await EndAsync();
        try
        {
            if (_hasUnstoredRecords && _services.Journal is { } journal)
            {
                _hasUnstoredRecords = false;
                await journal.FlushAsync().WaitAsync(LongestCommit, _services.Time);
            }
        }
        catch (Exception error)
        {
            Log.CommitMissed(_services.Logger, Id, error.GetType().Name);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (!_hasEnded && _engine is not null)
        {
            // No one is left to send held text to, but the records so far are kept.
            var discarded = new PooledBuffer<byte>();
            _engine.Finish(discarded);
            discarded.Release();
        }

        await EndAsync();
        _engine?.Dispose();
        _checks?.Dispose();
    }

    private void OnRecord(CitationRecord record)
    {
        _services.Metrics.CountCitation(record);
        _services.Journal?.Append(record, Settings.Sinks);
        _hasUnstoredRecords = true;
    }

    private async Task EndAsync()
    {
        if (_hasEnded || _engine is null)
        {
            return;
        }

        _hasEnded = true;
        await (_checks?.SettleAsync(_services.Time) ?? Task.CompletedTask);
        var transcript = _engine.Transcript;
        _services.Metrics.CountUnread(_info.Route!, transcript);
        if (transcript.Fault is { } fault)
        {
            // An exception's message can quote the text that caused it.
            Log.Fault(_services.Logger, Id, fault.GetType().Name, fault.StackTrace);
        }

        _services.Journal?.Append(new ExchangeSummary
        {
            Id = Id,
            StartedAt = _startedAt,
            EndedAt = _services.Time.GetUtcNow(),
            Outcome = _engine.IsComplete ? ExchangeOutcome.Completed : Context.RequestAborted.IsCancellationRequested ? ExchangeOutcome.ClientLeft : ExchangeOutcome.UpstreamFailed,
            Route = _info.Route,
            Dialect = transcript.Dialect?.Name,
            Model = transcript.Model,
            ResponseId = transcript.ResponseId,
            TraceId = _info.TraceId,
            Status = Context.Response.StatusCode,
        });
    }
}
