using Citations.Core;
using Citations.Core.Records;
using Citations.Yarp.Checks;
using Citations.Yarp.Telemetry;
using Microsoft.Extensions.Logging;

namespace Citations.Yarp;

/// <summary>What all exchanges share.</summary>
internal sealed record ExchangeServices(CitationMetrics Metrics, TimeProvider Time, ILogger<ProxiedExchange> Logger, CheckQueue Checks, IJournal? Journal = null)
{
    public AnswerMemory Memory { get; } = new();
}
