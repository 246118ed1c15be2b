using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Requests;

/// <summary>Keeps a path inside its upstream's base path. Kestrel resolves plain dot segments, but an upstream may see more of them.</summary>
internal static partial class DotSegments
{
    private const int MostEncodings = 8;

    // Overlong UTF-8, IIS's %u form, and the characters that Unicode normalisation turns into these.
    [GeneratedRegex("%c0%[a2]e|%e0%80%ae|%f0%80%80%ae|%u002e|%uff0e|[．․﹒‥]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherDots { get; }

    [GeneratedRegex(
        @"%c0%[a2]f|%c1%[19]c|%e0%80%af|%f0%80%80%af|%u002f|%u005c|%u2215|%u2216|[\\／＼∕]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherSlashes { get; }

    // Servers end a segment at a parameter, a query, a fragment or a NUL, and some drop white space.
    [GeneratedRegex(@"/\s*\.\s*\.?\s*(?:[/;?#\0]|\z)", RegexOptions.NonBacktracking)]
    private static partial Regex Segment { get; }

    public static bool AreIn(PathString received)
    {
        // Most paths have no dot in any spelling.
        var path = received.Value ?? "";
        if (Ascii.IsValid(path) && !path.AsSpan().ContainsAny('.', '%'))
        {
            return false;
        }

        for (var round = 0; round < MostEncodings; round++)
        {
            var decoded = Uri.UnescapeDataString(OtherSlashes.Replace(OtherDots.Replace(path, "."), "/"));
            if (decoded == path)
            {
                return Segment.IsMatch(path);
            }

            path = decoded;
        }

        // No client encodes a path this often for any other reason.
        return true;
    }

    /// <summary>The segments of a path that is still encoded, without those that Kestrel has resolved.</summary>
    public static List<string> Resolve(string raw)
    {
        List<string> kept = [];
        var segments = raw.Split('/');
        foreach (var (index, segment) in segments.Index())
        {
            var dots = segment.Replace("%2e", ".", StringComparison.OrdinalIgnoreCase);
            if (dots == ".." && kept.Count > 1)
            {
                kept.RemoveAt(kept.Count - 1);
            }

            if (dots is not ("." or ".."))
            {
                kept.Add(segment);
            }
            else if (index == segments.Length - 1)
            {
                kept.Add("");
            }
        }

        return kept;
    }
}
