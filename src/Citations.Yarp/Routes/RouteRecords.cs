using Citations.Core.Hosting;
using Citations.Core.Records;
using Citations.Yarp.Judging;
using Citations.Yarp.Settings;
using Citations.Yarp.Telemetry;

namespace Citations.Yarp.Routes;

/// <summary>Takes a route's records to the journal, by way of its judge if it has one.</summary>
internal sealed class RouteRecords(string route, RouteSettings settings, RouteMetrics metrics, ExchangeServices services)
{
    private static readonly TimeSpan BetweenWarnings = TimeSpan.FromMinutes(1);

    private readonly Judge? _judge = settings.Judge is { } judge ? new(judge, services.Judges.Client, services.Time) : null;
    private long? _lastWarning;

    public bool HasJudge => _judge is not null;

    public void Add(CheckedRecord done)
    {
        var record = done.Record;
        if (done.Question is { } question && SupportFinding.In(record) is { } lexical && _judge!.Wants(lexical, question))
        {
            var settle = services.Journal?.AppendProvisional(record, settings.Sinks);
            services.Judges.Start(async stopping =>
            {
                var judged = await JudgeAsync(record, lexical, question, stopping);
                settle?.Invoke(judged);
                Report(judged);
            });
        }
        else
        {
            Report(record);
            services.Journal?.Append(record, settings.Sinks);
        }
    }

    private async Task<CitationRecord> JudgeAsync(
        CitationRecord record, SupportFinding lexical, SupportQuestion question, CancellationToken stopping)
    {
        var (finding, answer) = await _judge!.AskAsync(lexical, question, stopping);
        metrics.CountQuestion(answer.Outcome);
        if (answer.Cause is { } cause && !(_lastWarning is { } last && services.Time.GetElapsedTime(last) < BetweenWarnings))
        {
            _lastWarning = services.Time.GetTimestamp();
            Log.JudgeFailed(services.Logger, route, cause);
        }

        var better = finding.Result == SupportResult.Supported ? null : record.BetterReferenceId;
        return finding.AddTo(record) with { BetterReferenceId = better };
    }

    private void Report(CitationRecord final)
    {
        if (final.Support is { } support)
        {
            metrics.CountSupport(support, final.SupportBy!);
            EvaluationEvent.Write(services.Evaluations, final);
        }
    }
}
