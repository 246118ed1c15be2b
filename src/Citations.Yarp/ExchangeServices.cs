using Citations.Core.Records;
using Citations.Yarp.Telemetry;
using Microsoft.Extensions.Logging;

namespace Citations.Yarp;

/// <summary>What all exchanges share.</summary>
internal sealed record ExchangeServices(CitationMetrics Metrics, TimeProvider Time, ILogger<ProxiedExchange> Logger, IJournal? Journal = null);
