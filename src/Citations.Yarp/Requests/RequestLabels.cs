using System.Text;
using System.Text.Unicode;
using Citations.Yarp.Protocol;
using Citations.Yarp.Settings;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Requests;

/// <summary>An exchange's labels. A caller's bad one is left out, and never fails its request.</summary>
/// <param name="Values">Null if there are none.</param>
/// <param name="Note">Says that some were left out, if any were.</param>
internal readonly record struct RequestLabels(IReadOnlyDictionary<string, string>? Values, string? Note)
{
    private const int Most = 16;
    private const int LongestName = 64;
    private const int LongestValue = 256;

    private static readonly string Rules =
        $"A request can have {Most}, each written name=value, "
        + $"with up to {LongestName} characters in its name and {LongestValue} in its value.";

    /// <summary>The route's own win, and then those from the headers that it names.</summary>
    public static RequestLabels Of(IHeaderDictionary headers, RouteSettings route)
    {
        var (own, header) = (route.Options.Record.Labels, headers[CitationHeaders.Labels]);
        if (header.Count + route.Answers.LabelHeaders.Count == 0)
        {
            return new(own, Note: null);
        }

        var named = route.Answers.LabelHeaders
            .Select(pair => (Name: pair.Key, Value: (string?)AsUtf8(headers[pair.Value].ToString())));
        var listed = header.ToString()
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(ReadMember);
        var (labels, taken, left) = (new Dictionary<string, string>(own ?? new Dictionary<string, string>()), 0, 0);
        foreach (var (name, value) in named.Concat(listed).Where(label => label.Value != "" && !labels.ContainsKey(label.Name)))
        {
            var fits = taken < Most && name.Length is > 0 and <= LongestName && value?.Length <= LongestValue;
            _ = fits && !$"{name}{value}".Any(char.IsControl) && labels.TryAdd(name, value!) ? taken++ : left++;
        }

        var note = left == 0 ? null : $"{left} of the request's labels {(left == 1 ? "was" : "were")} left out. {Rules}";
        return new(labels.Count > 0 ? labels : null, note);
    }

    /// <summary>As in W3C baggage, where properties may follow a semicolon.</summary>
    private static (string Name, string? Value) ReadMember(string member) =>
        member.Split(';')[0].Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            ? (Uri.UnescapeDataString(name), Uri.UnescapeDataString(value))
            : ("", null);

    /// <summary>A host that passes headers on byte for byte gives one character for each byte.</summary>
    private static string AsUtf8(string value) =>
        !value.AsSpan().ContainsAnyExceptInRange('\0', '\u00ff') && Encoding.Latin1.GetBytes(value) is var bytes && Utf8.IsValid(bytes)
            ? Encoding.UTF8.GetString(bytes)
            : value;
}
