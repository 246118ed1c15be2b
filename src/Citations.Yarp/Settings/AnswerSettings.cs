using System.Text.RegularExpressions;
using Citations.Core.Settings;

namespace Citations.Yarp.Settings;

/// <summary>What a route keeps of an exchange besides its records.</summary>
/// <param name="Transcript">Whether the question and the answer are kept.</param>
/// <param name="LabelHeaders">The request header that each label is taken from.</param>
internal sealed partial record AnswerSettings(bool Transcript, IReadOnlyDictionary<string, string> LabelHeaders)
{
    [GeneratedRegex(@"\A[\w!#$%&'*+.^`|~-]+\z", RegexOptions.ECMAScript)]
    private static partial Regex HeaderName { get; }

    [GeneratedRegex(@"authorization|cookie|api[-_]?key|subscription[-_]key|secret|password|token\z", RegexOptions.IgnoreCase)]
    private static partial Regex Credential { get; }

    public static AnswerSettings Read(SettingsReader settings, RecordOptions record)
    {
        var transcript = settings.Flag("record.transcript", fallback: false);
        if (transcript && record.Content == RecordContent.None)
        {
            settings.Report(
                "record.transcript", "would keep questions and answers, and record.content is none. Remove one of the two.");
        }

        var headers = settings.Map("record.labelHeaders")
            .Where(pair => pair.Value.Length > 0)
            .ToDictionary(pair => pair.Key, pair => pair.Value.Trim());
        foreach (var (label, header) in headers.Where(pair => !HeaderName.IsMatch(pair.Value) || Credential.IsMatch(pair.Value)))
        {
            settings.Report($"record.labelHeaders.{label}", HeaderName.IsMatch(header)
                ? $"{header} carries a credential, which is never recorded. Name another header."
                : "is not the name of a header. Write one such as X-User-Id.");
        }

        return new(transcript, headers);
    }
}
