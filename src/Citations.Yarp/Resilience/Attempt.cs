using Citations.Core.Hosting;
using Citations.Yarp.Protocol;

namespace Citations.Yarp.Resilience;

/// <summary>What an attempt says about its upstream's health.</summary>
internal enum Evidence
{
    None,
    Works,

    /// <summary>It timed out, as a hung upstream does, and as a long answer does too.</summary>
    Slow,

    Fails,
}

/// <summary>How one try at an upstream went, up to the response's headers.</summary>
/// <param name="Error">What to tell the client if this is the last try. Null if the upstream answered.</param>
/// <param name="Evidence">What its breaker is told.</param>
/// <param name="RetryReason">Why another try follows, or null if none does.</param>
/// <param name="Pause">How long to wait before that one, or null for the usual backoff.</param>
internal sealed record Attempt(ProviderError? Error = null, Evidence Evidence = default, string? RetryReason = null, TimeSpan? Pause = null)
{
    public static Attempt Answered { get; } = new(Evidence: Evidence.Works);

    public static Attempt Abandoned { get; } = new();

    public bool WasNotSent => Error == GatewayErrors.Unreachable || Error == GatewayErrors.BreakerOpen;
}
