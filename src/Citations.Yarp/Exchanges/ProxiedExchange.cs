using Citations.Core;
using Citations.Core.Hosting;
using Citations.Core.Memory;
using Citations.Core.Records;
using Citations.Yarp.Checks;
using Citations.Yarp.Protocol;
using Citations.Yarp.Requests;
using Citations.Yarp.Routes;
using Citations.Yarp.Signing;
using Citations.Yarp.Streams;
using Citations.Yarp.Telemetry;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Exchanges;

/// <summary>One exchange as it passes through the proxy: it joins the HTTP request, the engine and the journal.</summary>
internal sealed class ProxiedExchange : IAsyncDisposable
{
    /// <summary>The longest that the end of a response waits for its records to be stored.</summary>
    private static readonly TimeSpan LongestCommit = TimeSpan.FromSeconds(3);

    private readonly ExchangeInfo _info;
    private readonly RequestBuffer _request;
    private readonly RequestLabels _labels;
    private Exchange? _engine;
    private ExchangeChecks? _checks;
    private long _historyLength;
    private bool _mayAlwaysTakeLong;
    private bool _hasUnstoredRecords;
    private bool _hasEnded;

    public ProxiedExchange(HttpContext context, CitedRoute route, RequestBuffer request, Retrieval? retrieval)
    {
        (Context, Route, _request) = (context, route, request);
        Telemetry = new(context.Request, route.Settings.ModeName, route.Metrics, Services.Time, Services.Logger);
        var headers = context.Request.Headers;
        _mayAlwaysTakeLong = route.Settings.Options.Markers.IdPattern is not null;
        _labels = RequestLabels.Of(headers, route.Settings);
        _info = new()
        {
            Path = context.Request.Path.Value,
            Route = route.Name,
            TraceId = Telemetry.TraceId,
            SourceSite = headers[CitationHeaders.SourceSite],
            SourceUrl = headers[CitationHeaders.SourceUrl],
            ContextNote = headers[CitationHeaders.ContextNote],
            Time = Services.Time,
            Labels = _labels.Values,
            Retrieval = retrieval,
            Caller = Credentials.HashOf(context.Request, route.Settings.Aws),
            Memory = Services.Memory,
            Budget = Services.Budget,
            OnPending = OnPending,
            OnQuestion = route.Records.HasJudge ? OnChecked : null,
        };
        context.Features.Set(this);
    }

    public string Id => _info.Id;

    public HttpContext Context { get; }

    public CitedRoute Route { get; }

    public ExchangeTelemetry Telemetry { get; }

    /// <summary>If the request was not read, the engine starts without it.</summary>
    public Exchange Engine =>
        _engine ??= new(Route.Settings.Options, _info, _request.Body ?? default, record => OnChecked(new(record)));

    /// <summary>The body to send, or null if it is still in the request.</summary>
    public ReadOnlyMemory<byte>? UpstreamRequest => _request.Body is null ? (ReadOnlyMemory<byte>?)null : Engine.UpstreamRequest;

    /// <summary>A stream that resumes can start inside a marker, so one that is rewritten is fetched whole, without this query parameter.</summary>
    public string? ParameterToDrop =>
        Route.Settings.Options.IsRewriting && _info.Retrieval is { ResumesAfter: not null } resumed ? resumed.ResumeParameter : null;

    /// <summary>Whether the upstream's connection failed in the middle of the body.</summary>
    public bool IsCut { get; set; }

    private ExchangeServices Services => Route.Services;

    private long? RequestLength => _request.Body?.Length + _historyLength;

    private bool HasLargeRequest => RequestLength > SocketThread.MostBytesRead;

    /// <summary>Reads and prepares the request. Returns the error to answer with, if it cannot be forwarded.</summary>
    public async Task<ProviderError?> StartAsync()
    {
        if (await _request.ReadAsync(Context.Request) is { } failure)
        {
            return failure;
        }

        if (_request.Unread is { } reason)
        {
            Engine.CountUnread(reason);
            return Route.Settings.Options.Prepare.ChangesAnswers ? GatewayErrors.ForUnread(reason) : null;
        }

        // A body that came in one piece can leave this method on the socket's thread, though it was copied on another.
        await SocketThread.LeaveIf(HasLargeRequest);
        if (Engine.Status.Refusal is null)
        {
            // Finding the history takes a parse of the request, which a very large one would wait for to no purpose.
            _historyLength = RequestLength > SocketThread.MostBytesCopied ? 0 : Engine.Status.HistoryLength;
            _mayAlwaysTakeLong |= RequestLength > SocketThread.MostBytesCopied;
        }

        return Engine.Status.Refusal;
    }

    /// <summary>
    /// Starts the work that is best done while the model thinks. Any sooner it would delay the request,
    /// and any later the answer's first words would wait for a large request to be searched.
    /// </summary>
    public void UseWaitForAnswer()
    {
        _request.PackIfCrowded();
        if (HasLargeRequest)
        {
            Engine.ReadSourcesAhead();
        }
    }

    /// <summary>Answers with an error of the gateway's own, if there is one and anyone is left to hear it.</summary>
    public Task FailAsync(ProviderError? error)
    {
        if (error is null || Context.HasClientLeft())
        {
            return Task.CompletedTask;
        }

        Telemetry.ErrorCode = error.Code;
        Context.Response.Headers[CitationHeaders.ExchangeId] = Id;
        return Route.WriteErrorAsync(Context, error);
    }

    /// <summary>Whether even a few more bytes could take long: they may finish a large frame, cite a large request, or meet the route's own pattern.</summary>
    public bool MayTakeLong() => _mayAlwaysTakeLong || Engine.Status.BufferedLength > SocketThread.MostBytesRead;

    /// <summary>Ends the exchange, and completes when its records are safe or the wait has gone on too long.</summary>
    public async Task CommitAsync()
    {
        await EndAsync();
        try
        {
            if (_hasUnstoredRecords && Services.Journal is { } journal)
            {
                _hasUnstoredRecords = false;
                await journal.FlushAsync().WaitAsync(LongestCommit, Services.Time);
            }
        }
        catch (Exception error)
        {
            Log.CommitMissed(Services.Logger, Id, error.GetType().Name);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (!_hasEnded)
        {
            // No one is left to send held text to, but the records so far are kept.
            var discarded = new PooledBuffer<byte>();
            Engine.Finish(discarded, isCut: true);
            discarded.Release();
        }

        await EndAsync();
        Engine.Dispose();
        _checks?.Dispose();
    }

    private void OnPending(PendingRecord pending) => (_checks ??= new(Services.Checks, OnChecked)).Start(pending);

    private void OnChecked(CheckedRecord done)
    {
        Telemetry.Count(done.Record);
        Route.Records.Add(done);
        _hasUnstoredRecords = true;
    }

    private async Task EndAsync()
    {
        if (_hasEnded)
        {
            return;
        }

        _hasEnded = true;
        var outcome = Outcome();
        await (_checks?.SettleAsync(Services.Time) ?? Task.CompletedTask);
        var summary = new ExchangeSummary
        {
            Id = Id,
            StartedAt = Telemetry.StartedAt,
            EndedAt = Services.Time.GetUtcNow(),
            Outcome = outcome,
            Route = Route.Name,
            Dialect = Engine.Status.Dialect,
            Model = Engine.Status.Model,
            ResponseId = Engine.Status.ResponseId,
            TraceId = _info.TraceId,
            Status = outcome == ExchangeOutcome.ClientLeft && !Context.Response.HasStarted ? null : Context.Response.StatusCode,
            Labels = _labels.Values,
            Notes = Notes() is { Count: > 0 } notes ? notes : null,
            Sinks = Route.Settings.Sinks,
        };
        await SocketThread.LeaveIf(HasLargeRequest && Route.Settings.Answers.Transcript);
        summary = Services.Journal is null ? summary : Engine.Status.AddDetails(summary, Route.Settings.Answers.Transcript);
        Telemetry.End(summary, Engine.Status, Engine.Unread);
        Services.Journal?.Append(summary);
    }

    private List<string> Notes()
    {
        var isSignedInVain = Route.Settings.Aws is null && SignedRequest.HasSignature(Context.Request);
        string?[] notes = [isSignedInVain ? SignatureErrors.UnsignedRoute : null, .. Engine.Notes, _labels.Note];
        return [.. notes.OfType<string>()];
    }

    /// <summary>Of a response that passed unread, only HTTP can say whether it was whole.</summary>
    private ExchangeOutcome Outcome()
    {
        var wasDelivered = Context.Response.StatusCode < 300 && !IsCut && Context.GetForwarderErrorFeature() is null;
        if (Engine.IsComplete || (wasDelivered && Engine.Status.MayHaveMissedEnding))
        {
            return ExchangeOutcome.Completed;
        }

        return Context.HasClientLeft() ? ExchangeOutcome.ClientLeft : ExchangeOutcome.UpstreamFailed;
    }
}
