using Citations.Core.Hosting;
using Citations.Core.Memory;
using Citations.Core.Records;
using Citations.Yarp.Checks;
using Citations.Yarp.Judging;
using Citations.Yarp.Telemetry;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Citations.Yarp.Routes;

/// <summary>What all exchanges share.</summary>
internal sealed class ExchangeServices(
    CitationMetrics metrics,
    TimeProvider time,
    ILoggerFactory logging,
    CheckQueue checks,
    JudgeWork judges,
    IOptions<CitationsOptions> options,
    IJournal? journal = null)
{
    public CitationMetrics Metrics => metrics;

    public TimeProvider Time => time;

    public ILogger Logger { get; } = logging.CreateLogger(Log.Category);

    public ILogger Evaluations { get; } = logging.CreateLogger(EvaluationEvent.Category);

    public CheckQueue Checks => checks;

    public JudgeWork Judges => judges;

    public IJournal? Journal => journal;

    public AnswerMemory Memory { get; } = new(options.Value.HistoryMemory);

    public MemoryBudget Budget { get; } = metrics.Watch(new(options.Value.InspectionMemory));
}
