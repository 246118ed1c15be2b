using System.Text;
using Citations.Core.Records;
using Citations.Core.Settings;

namespace Citations.Yarp.Settings;

/// <summary>How a judge is asked, and how its reply is read.</summary>
internal enum JudgeStyle
{
    General,
    Minicheck,
    Guardian,
}

/// <summary>Which records a judge is asked about.</summary>
internal enum JudgeScope
{
    All,

    /// <summary>Those that the lexical check did not call <c>matches</c>.</summary>
    Unsure,
}

/// <summary>A model behind an OpenAI-compatible chat endpoint. It is a class so that its key is never printed.</summary>
internal sealed class JudgeSettings
{
    private const string Section = "support.judge";
    private const string Operation = "/chat/completions";

    public required Uri Endpoint { get; init; }

    public required string Model { get; init; }

    public required string? ApiKey { get; init; }

    public required JudgeStyle Style { get; init; }

    public required JudgeScope When { get; init; }

    /// <summary>The share of those that is asked about.</summary>
    public required double Sample { get; init; }

    public required int Concurrency { get; init; }

    public required TimeSpan Timeout { get; init; }

    /// <summary>Null if the route has no judge.</summary>
    public static JudgeSettings? Read(SettingsReader settings, CitationOptions options)
    {
        var isWanted = settings.HasSection(Section);
        var url = settings.Text($"{Section}.url") is var text && isWanted ? settings.Url($"{Section}.url", text) : null;
        var judge = new JudgeSettings
        {
            Endpoint = EndpointAt(url ?? new("http://invalid")),
            Model = (isWanted ? settings.Required($"{Section}.model") : settings.Text($"{Section}.model") ?? "").Trim(),
            ApiKey = settings.Text($"{Section}.apiKey")?.Trim(),
            Style = settings.Choice($"{Section}.style", JudgeStyle.General, "style of judge"),
            When = settings.Choice($"{Section}.when", JudgeScope.All, "choice of records to judge"),
            Sample = settings.Share($"{Section}.sample", 1),
            Concurrency = settings.Number($"{Section}.concurrency", 4, min: 1, max: 256),
            Timeout = settings.Timeout($"{Section}.timeout", TimeSpan.FromSeconds(30)),
        };
        foreach (var (key, problem) in isWanted ? judge.Problems(options) : [])
        {
            settings.Report(key, problem);
        }

        return url is null ? null : judge;
    }

    private static Uri EndpointAt(Uri url) => url.AbsolutePath.TrimEnd('/') is var path && path.EndsWith(Operation, StringComparison.Ordinal)
        ? url
        : new UriBuilder(url) { Path = path + Operation }.Uri;

    private IEnumerable<(string Key, string Problem)> Problems(CitationOptions options)
    {
        (bool IsSo, string Key, string Problem)[] checks =
        [
            (options.Record.Content == RecordContent.None, Section,
                "would send claims and passages out of the gateway, and record.content is none. Remove one of the two."),
            (!options.Support.Enabled, Section, "is set, and support.enabled is false. Remove one of the two."),
            (Endpoint.UserInfo.Length > 0, $"{Section}.url", "cannot have credentials. Put the key in apiKey."),
            (Model == SupportFinding.Lexical, $"{Section}.model", "is the name of the check that needs no judge. Name the judge's model."),
            (ApiKey is { } key && (!Ascii.IsValid(key) || key.Any(char.IsControl)), $"{Section}.apiKey", "cannot be sent as a request header."),
            (Timeout < TimeSpan.FromMilliseconds(10), $"{Section}.timeout", "must be 10ms or more."),
        ];
        return checks.Where(check => check.IsSo).Select(check => (check.Key, check.Problem));
    }
}
