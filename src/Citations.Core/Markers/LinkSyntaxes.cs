using System.Buffers;

namespace Citations.Core.Markers;

/// <summary>The two markers that are Markdown links: <c>[[1]](url)</c> and <c>([host](url))</c>.</summary>
internal static class LinkSyntaxes
{
    private static readonly SearchValues<char> UrlStops = SearchValues.Create("() \t\r\n\ue200");
    private static readonly SearchValues<char> LabelStops = SearchValues.Create("[]() \t\r\n/\\`*,\ue200");

    public static MarkerMatch MatchNumbered(ReadOnlySpan<char> text)
    {
        var cursor = new Cursor(text);
        if (cursor.Take("[[") && cursor.TakeNumber(4) is { } number && cursor.Take("]](") && TakeUrl(ref cursor) is { IsEmpty: false } url)
        {
            return MarkerMatch.Found(cursor.Position, [new(Url: url.ToString(), Number: number)]);
        }

        return cursor.Failure;
    }

    /// <summary>One pair of parentheses can hold several links, with commas between them.</summary>
    public static MarkerMatch MatchHost(ReadOnlySpan<char> text)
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
            if (!cursor.Take("](") || TakeUrl(ref cursor) is not { IsEmpty: false } url)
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

    /// <summary>Takes an http or https URL and the parenthesis that closes it. Balanced parentheses belong to the URL.</summary>
    private static ReadOnlySpan<char> TakeUrl(ref Cursor cursor)
    {
        var rest = cursor.Rest;
        if (!cursor.Take("https://", StringComparison.OrdinalIgnoreCase) && !cursor.Take("http://", StringComparison.OrdinalIgnoreCase))
        {
            return default;
        }

        for (var depth = 1; depth > 0;)
        {
            cursor.TakeUntil(UrlStops);
            var step = cursor.Take("(") ? 1 : cursor.Take(")") ? -1 : 0;
            if (step == 0)
            {
                return default;
            }

            depth += step;
        }

        return rest[..(rest.Length - cursor.Rest.Length - 1)];
    }

    // The label often drops "www." or another subdomain.
    private static bool IsHostOf(ReadOnlySpan<char> label, string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var parsed)
        && (label.Equals(parsed.Host, StringComparison.OrdinalIgnoreCase)
            || label.Equals(parsed.Authority, StringComparison.OrdinalIgnoreCase)
            || label.Equals($"www.{parsed.Host}", StringComparison.OrdinalIgnoreCase)
            || (label.Contains('.') && parsed.Host.EndsWith($".{label}", StringComparison.OrdinalIgnoreCase)));
}
