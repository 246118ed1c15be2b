using System.Collections.Concurrent;
using Citations.Core.Lexical;
using Citations.Core.Records;
using Citations.Core.Sources;
using Citations.Yarp.Judging;
using Citations.Yarp.Settings;

namespace Citations.Gateway.Scoring;

/// <summary>Checks pairs as a route would: by their words, and then by its judge if it has one.</summary>
internal sealed class Scorer : IDisposable
{
    private readonly ConcurrentDictionary<string, int> _unanswered = [];
    private readonly HttpClient? _client;
    private readonly Judge? _judge;
    private readonly int _atOnce = 1;

    public Scorer(JudgeSettings? judge)
    {
        if (judge is not null)
        {
            _client = JudgeEndpoint.CreateClient();
            (_judge, _atOnce) = (new(judge, _client, TimeProvider.System), 2 * judge.Concurrency);
        }
    }

    /// <summary>A sentence for each cause that left pairs with their lexical result.</summary>
    public IEnumerable<string> JudgeFailures =>
        _unanswered.Select(cause =>
            $"The judge gave no answer for {cause.Value} of the pairs, which keep the lexical result: {cause.Key}.");

    /// <summary>In the order of the lines. There is no finding for one without a claim or a passage.</summary>
    public async IAsyncEnumerable<(PairLine Line, SupportFinding? Finding)> CheckAsync(IEnumerable<PairLine> lines)
    {
        Queue<Task<(PairLine, SupportFinding?)>> running = [];
        foreach (var line in lines)
        {
            running.Enqueue(CheckAsync(line));
            if (running.Count == _atOnce)
            {
                yield return await running.Dequeue();
            }
        }

        foreach (var rest in running)
        {
            yield return await rest;
        }
    }

    public void Dispose() => _client?.Dispose();

    private async Task<(PairLine, SupportFinding?)> CheckAsync(PairLine line)
    {
        if (line.Claim is not { } claim || claim.IsWhiteSpace() || Passage.Of(line.Passage) is not { } passage)
        {
            return (line, null);
        }

        var comparison = new Comparison(new(claim, SupportModel.Shipped), passage);
        var lexical = LexicalCheck.Of(comparison, others: []);
        if (_judge is null || Questions.About(comparison, others: []) is not { } question || !_judge.Wants(lexical, question))
        {
            return (line, lexical);
        }

        var (finding, answer) = await _judge.AskAsync(lexical, question, CancellationToken.None);
        if (answer.Chance is null)
        {
            _unanswered.AddOrUpdate(answer.Cause ?? "it had kept failing, and was not asked", 1, (_, count) => count + 1);
        }

        return (line, finding);
    }
}
