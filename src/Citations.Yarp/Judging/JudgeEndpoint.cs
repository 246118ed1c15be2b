using System.Text;
using Citations.Core.Settings;
using Citations.Yarp.Settings;
using Citations.Yarp.Streams;
using Citations.Yarp.Telemetry;
using Polly;
using Polly.CircuitBreaker;
using Polly.Timeout;

namespace Citations.Yarp.Judging;

/// <param name="Outcome">What became of the question.</param>
/// <param name="Chance">That the passage supports the claim, if the judge has said.</param>
/// <param name="Cause">Why it has not, in words that hold no text and no key.</param>
internal sealed record JudgeAnswer(JudgeOutcome Outcome, double? Chance = null, string? Cause = null);

/// <summary>One call to a judge, within a timeout and behind a breaker. It is not retried: the lexical result is there to fall back on.</summary>
internal sealed class JudgeEndpoint(JudgeSettings settings, HttpClient client, TimeProvider time)
{
    private readonly ResiliencePipeline<JudgeAnswer> _pipeline = new ResiliencePipelineBuilder<JudgeAnswer> { TimeProvider = time }
        .AddCircuitBreaker(new()
        {
            ShouldHandle = call => new(call.Outcome.Exception is not (null or OperationCanceledException)),
            MinimumThroughput = 8,
            FailureRatio = 0.8,

            // A judge that times out on one call after another must still fail often enough within the window.
            SamplingDuration = TimeSpan.FromSeconds(Math.Clamp(10 * settings.Timeout.TotalSeconds / settings.Concurrency, 30, 3600)),
            BreakDuration = TimeSpan.FromSeconds(5),
        })
        .AddTimeout(settings.Timeout)
        .Build();

    public static HttpClient CreateClient()
    {
        const int LongestReply = 1 << 20;
        var handler = new SocketsHttpHandler
        {
            // The key must go nowhere else.
            AllowAutoRedirect = false,
            UseCookies = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            ActivityHeadersPropagator = null,
            SslOptions = { CertificateChainPolicy = OfflineChain.Policy() },
        };
        return new(handler) { Timeout = Timeout.InfiniteTimeSpan, MaxResponseContentBufferSize = LongestReply };
    }

    /// <summary>It does not throw.</summary>
    public async Task<JudgeAnswer> AskAsync(string body, CancellationToken stopping)
    {
        try
        {
            return await _pipeline.ExecuteAsync(cancellationToken => PostAsync(body, cancellationToken), stopping);
        }
        catch (Exception error)
        {
            return error switch
            {
                _ when stopping.IsCancellationRequested => new(JudgeOutcome.Stopped),
                BrokenCircuitException => new(JudgeOutcome.BreakerOpen),
                TimeoutRejectedException => new(JudgeOutcome.Timeout, Cause: "it did not answer within support.judge.timeout"),
                HttpRequestException { StatusCode: { } status } => new(JudgeOutcome.Failed, Cause: $"it answered {(int)status}"),
                HttpRequestException failure => new(JudgeOutcome.Failed, Cause: $"{failure.HttpRequestError}"),
                _ => new(JudgeOutcome.Failed, Cause: error.GetType().Name),
            };
        }
    }

    private async ValueTask<JudgeAnswer> PostAsync(string body, CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, settings.Endpoint);
        request.Content = new ByteArrayContent(Encoding.UTF8.GetBytes(body)) { Headers = { ContentType = new("application/json") } };
        request.Headers.Authorization = settings.ApiKey is { Length: > 0 } key ? new("Bearer", key) : null;
        using var response = await client.SendAsync(request, cancellationToken);
        var reply = await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync(cancellationToken);
        await SocketThread.LeaveIf(true);
        return JudgeReply.Read(reply, settings.Style) is { } chance
            ? new(JudgeOutcome.Answered, chance)
            : new(JudgeOutcome.Unintelligible, Cause: "its reply is neither Yes nor No. Check support.judge.style");
    }
}
