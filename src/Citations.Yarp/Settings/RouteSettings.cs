using System.Runtime.CompilerServices;
using Citations.Core.Exchanges;
using Citations.Core.Settings;
using Yarp.ReverseProxy.Configuration;

namespace Citations.Yarp.Settings;

/// <summary>Everything that a route's <c>Citations.*</c> metadata can set.</summary>
internal sealed record RouteSettings(
    CitationOptions Options, IReadOnlyList<string>? Sinks, RetrySettings Retry, BreakerSettings Breaker, RouteLimits Limits, TimeSpan? Heartbeat)
{
    public const string MetadataPrefix = "Citations.";

    // YARP replaces a route's config object whenever the route changes, so the object is the key.
    private static readonly ConditionalWeakTable<RouteConfig, StrongBox<RouteSettings?>> Known = [];

    public string ModeName => SettingValues.NameOf(Options.Mode);

    public required JudgeSettings? Judge { get; init; }

    public required AnswerSettings Answers { get; init; }

    public required AwsSettings? Aws { get; init; }

    public static RouteSettings Read(SettingsReader settings)
    {
        var options = CitationOptionsReader.Read(settings);
        return new(
            options,
            settings.List("sinks"),
            RetrySettings.Read(settings),
            BreakerSettings.Read(settings),
            RouteLimits.Read(settings),
            settings.Timeout("heartbeat", TimeSpan.Zero) is { Ticks: > 0 } heartbeat ? heartbeat : null)
        {
            Judge = JudgeSettings.Read(settings, options),
            Answers = AnswerSettings.Read(settings, options.Record),
            Aws = AwsSettings.Read(settings),
        };
    }

    /// <summary>The route's settings, or null if it has not opted in.</summary>
    public static RouteSettings? For(RouteConfig route) =>
        Known.GetValue(route, static route => new(ReaderFor(route) is { } reader ? Read(reader) : null)).Value;

    public static IReadOnlyList<SettingProblem> Problems(RouteConfig route)
    {
        if (ReaderFor(route) is not { } reader)
        {
            return [];
        }

        Read(reader);
        return reader.Finish();
    }

    private static SettingsReader? ReaderFor(RouteConfig route)
    {
        var ours = route.Metadata?
            .Where(pair => pair.Key.StartsWith(MetadataPrefix, StringComparison.OrdinalIgnoreCase))
            .Select(pair => KeyValuePair.Create(pair.Key[MetadataPrefix.Length..], pair.Value ?? ""))
            .ToList();
        return ours is { Count: > 0 } ? new(ours) : null;
    }
}
