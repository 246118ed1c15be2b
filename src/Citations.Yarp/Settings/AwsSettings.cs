using System.Text.RegularExpressions;
using Citations.Core.Settings;

namespace Citations.Yarp.Settings;

/// <summary>The keys that a route's callers sign with, and that it signs with again. It is a class so that they are never printed.</summary>
internal sealed partial class AwsSettings
{
    private const string Section = "aws";

    public required string Region { get; init; }

    public required string AccessKeyId { get; init; }

    public required string SecretAccessKey { get; init; }

    public required string? SessionToken { get; init; }

    [GeneratedRegex(@"\A[a-z0-9]+(?:-[a-z0-9]+)*\z")]
    private static partial Regex RegionName { get; }

    /// <summary>Null if the route does not sign.</summary>
    public static AwsSettings? Read(SettingsReader settings)
    {
        var isWanted = settings.HasSection(Section);
        string Required(string name) => (isWanted ? settings.Required($"{Section}.{name}") : settings.Text($"{Section}.{name}") ?? "").Trim();
        var aws = new AwsSettings
        {
            Region = Required("region"),
            AccessKeyId = Required("accessKeyId"),
            SecretAccessKey = Required("secretAccessKey"),
            SessionToken = settings.Text($"{Section}.sessionToken")?.Trim() is { Length: > 0 } token ? token : null,
        };
        (bool IsSo, string Name, string Problem)[] checks =
        [
            (aws.Region.Length > 0 && !RegionName.IsMatch(aws.Region), "region", "is not the name of a region. Write one such as us-east-1."),
            (!aws.AccessKeyId.All(IsInKeyId), "accessKeyId", "is not an access key's id, which has only letters and digits."),
            (aws.SessionToken?.AsSpan().ContainsAnyExceptInRange('!', '~') == true, "sessionToken", "cannot be sent as a request header."),
        ];
        foreach (var (_, name, problem) in checks.Where(check => check.IsSo))
        {
            settings.Report($"{Section}.{name}", problem);
        }

        return isWanted ? aws : null;
    }

    private static bool IsInKeyId(char character) => char.IsAsciiLetterOrDigit(character) || character is '-' or '_';
}
