using System.Globalization;
using Citations.Core.Settings;

namespace Citations.Yarp.Settings;

/// <summary>When a request is sent again. SDKs retry by themselves and a repeated POST is billed twice, so by default only one that was never sent is.</summary>
/// <param name="Attempts">Tries in all. With failover, every upstream gets at least one.</param>
/// <param name="Statuses">The answers that are retried too.</param>
/// <param name="Delay">The first pause. It doubles, with jitter.</param>
/// <param name="MaxDelay">The longest pause. An answer that asks for a longer one goes to the client.</param>
/// <param name="Failover">Whether the cluster's destinations are tried in the order of their names.</param>
internal sealed record RetrySettings(int Attempts, IReadOnlyList<int> Statuses, TimeSpan Delay, TimeSpan MaxDelay, bool Failover)
{
    public static RetrySettings Read(SettingsReader settings) => new(
        settings.Number("retry.attempts", 3, min: 1, max: 10),
        [.. (settings.List("retry.statuses") ?? []).Select(text => ReadStatus(settings, text))],
        settings.Timeout("retry.delay", TimeSpan.FromMilliseconds(200)),
        settings.Timeout("retry.maxDelay", TimeSpan.FromSeconds(30)),
        settings.Flag("failover", fallback: false));

    private static int ReadStatus(SettingsReader settings, string text)
    {
        if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var status) || status is < 400 or > 599)
        {
            settings.Report("retry.statuses", $"\"{text}\" is not an error status. Write numbers from 400 to 599, such as [429, 503, 529].");
        }

        return status;
    }
}

/// <summary>When an upstream is left alone for a while.</summary>
/// <param name="IsEnabled">Whether it ever is.</param>
/// <param name="Requests">The fewest attempts in a window that can open the breaker.</param>
/// <param name="Percent">The share of them that must have failed.</param>
/// <param name="Window">How far back attempts are counted.</param>
/// <param name="Pause">How long the breaker stays open before it lets one through.</param>
internal sealed record BreakerSettings(bool IsEnabled, int Requests, int Percent, TimeSpan Window, TimeSpan Pause)
{
    // Polly's own lower bound.
    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(500);

    public static BreakerSettings Read(SettingsReader settings) => new(
        settings.Flag("breaker.enabled", fallback: true),
        settings.Number("breaker.requests", 20, min: 2),
        settings.Number("breaker.percent", 80, min: 1, max: 100),
        ReadTime(settings, "breaker.window", TimeSpan.FromSeconds(30)),
        ReadTime(settings, "breaker.pause", TimeSpan.FromSeconds(5)));

    private static TimeSpan ReadTime(SettingsReader settings, string key, TimeSpan fallback)
    {
        var time = settings.Timeout(key, fallback);
        if (time < Shortest)
        {
            settings.Report(key, "must be 500ms or more.");
        }

        return time;
    }
}

/// <summary>What a route refuses. Null is no limit.</summary>
internal sealed record RouteLimits(int? ConcurrentStreams, long? RequestBody)
{
    public static RouteLimits Read(SettingsReader settings) => new(
        settings.Number("limits.concurrentStreams", 0, min: 1) is > 0 and var streams ? streams : null,
        settings.Size("limits.requestBody", 0) is > 0 and var bytes ? bytes : null);
}
