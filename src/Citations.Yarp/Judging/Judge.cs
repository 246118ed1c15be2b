using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using Citations.Core.Hosting;
using Citations.Core.Memory;
using Citations.Core.Records;
using Citations.Yarp.Settings;
using Citations.Yarp.Telemetry;

namespace Citations.Yarp.Judging;

/// <summary>A route's judge: which questions it gets, the queue in front of it, and what it has already said.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class Judge(JudgeSettings settings, HttpClient client, TimeProvider time)
{
    public const int MostWaiting = 1000;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    private readonly JudgeEndpoint _endpoint = new(settings, client, time);
    private readonly SemaphoreSlim _calls = new(settings.Concurrency);
    private readonly RecentValues _answers = new(8 << 20);
    private readonly Lock _gate = new();
    private int _waiting;

    /// <summary>The sample goes by the words, so the same pair is always in it or always out.</summary>
    public bool Wants(SupportFinding lexical, SupportQuestion question) =>
        (settings.When == JudgeScope.All || lexical.Result != SupportResult.Matches)
        && (settings.Sample == 1 || BinaryPrimitives.ReadUInt32BigEndian(HashOf(question)) < settings.Sample * uint.MaxValue);

    /// <summary>Returns the lexical finding if the judge gives none. It does not throw, and does none of its work on the caller's thread.</summary>
    public async Task<(SupportFinding Finding, JudgeAnswer Answer)> AskAsync(
        SupportFinding lexical, SupportQuestion question, CancellationToken stopping)
    {
        try
        {
            var isFull = Interlocked.Increment(ref _waiting) > MostWaiting;
            var answer = isFull
                ? new(JudgeOutcome.Overloaded)
                : await Task.Run(() => RecallOrAskAsync(question, stopping), CancellationToken.None);
            return (answer.Chance is { } chance ? Conclude(lexical, chance, question) : lexical, answer);
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
        }
    }

    private static byte[] HashOf(SupportQuestion question) =>
        SHA256.HashData(Encoding.UTF8.GetBytes($"{question.Claim.Length} {question.Claim}{question.Passage}"));

    private SupportFinding Conclude(SupportFinding lexical, double chance, SupportQuestion question)
    {
        var denial = $"The judge says that the passage does not support the claim. {question.Doubt ?? question.Lack}".TrimEnd();
        return chance >= 0.5
            ? new(SupportResult.Supported, chance, settings.Model, Detail: null, lexical.Evidence)
            : new(question.Doubt is null ? SupportResult.Unsupported : SupportResult.Unsure, chance, settings.Model, denial, lexical.Evidence);
    }

    /// <summary>A question that is under way is not asked twice. One that got no answer is asked again.</summary>
    private async Task<JudgeAnswer> RecallOrAskAsync(SupportQuestion question, CancellationToken stopping)
    {
        var key = Convert.ToBase64String(HashOf(question));
        var own = new TaskCompletionSource<JudgeAnswer>(TaskCreationOptions.RunContinuationsAsynchronously);
        Task<JudgeAnswer>? earlier;
        lock (_gate)
        {
            if (!_answers.TryRecall(key, out earlier) || earlier is { IsCompleted: true, Result.Chance: null })
            {
                _answers.Keep(key, earlier = own.Task, bytes: 160);
            }
        }

        if (earlier == own.Task)
        {
            own.SetResult(await AskInTurnAsync(question, stopping));
        }

        var answer = await earlier;
        return earlier != own.Task && answer.Chance is not null ? answer with { Outcome = JudgeOutcome.Cached } : answer;
    }

    private async Task<JudgeAnswer> AskInTurnAsync(SupportQuestion question, CancellationToken stopping)
    {
        var turn = _calls.WaitAsync(LongestWait, stopping);
        await ((Task)turn).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (turn is not { IsCompletedSuccessfully: true, Result: true })
        {
            return new(turn.IsCanceled ? JudgeOutcome.Stopped : JudgeOutcome.Overloaded);
        }

        try
        {
            return await _endpoint.AskAsync(JudgeRequest.For(question, settings), stopping);
        }
        finally
        {
            _calls.Release();
        }
    }
}
