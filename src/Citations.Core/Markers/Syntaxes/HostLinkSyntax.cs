using System.Buffers;

namespace Citations.Core.Markers.Syntaxes;

/// <summary><c>([host](url))</c>, in a response that searched the web.</summary>
internal sealed class HostLinkSyntax() : Syntax("host-link", "(")
{
    private static readonly SearchValues<char> LabelStops = SearchValues.Create("[]() \t\r\n/\\`*,\ue200");

    public override MarkerMatch Match(in ScanPoint at) =>
        at.Ahead[0] == '(' && at.Context.SearchedWeb && at.IsProseOrData ? Read(at.Ahead) : MarkerMatch.None;

    /// <summary>One pair of parentheses can hold several links, with commas between them.</summary>
    public static MarkerMatch Read(ReadOnlySpan<char> text)
    {
        var cursor = new Cursor(text);
        if (!cursor.Take("("))
        {
            return cursor.Failure;
        }

        List<MarkerTarget>? targets = null;
        do
        {
            if (!cursor.Take("["))
            {
                return cursor.Failure;
            }

            var label = cursor.TakeUntil(LabelStops);
            if (!cursor.Take("](") || LinkTarget.Take(ref cursor) is not { IsEmpty: false } url)
            {
                return cursor.Failure;
            }

            if (!IsHostOf(label, url.ToString()))
            {
                return MarkerMatch.None;
            }

            (targets ??= []).Add(new(Url: url.ToString()));
        }
        while (cursor.Take(", "));

        return cursor.Take(")") ? MarkerMatch.Found(cursor.Position, targets) : cursor.Failure;
    }

    // The label often drops "www." or another subdomain.
    private static bool IsHostOf(ReadOnlySpan<char> label, string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var parsed)
        && (label.Equals(parsed.Host, StringComparison.OrdinalIgnoreCase)
            || label.Equals(parsed.Authority, StringComparison.OrdinalIgnoreCase)
            || label.Equals($"www.{parsed.Host}", StringComparison.OrdinalIgnoreCase)
            || (label.Contains('.') && parsed.Host.EndsWith($".{label}", StringComparison.OrdinalIgnoreCase)));
}
