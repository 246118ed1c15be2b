using System.Text.RegularExpressions;
using Citations.Core.Sources;

namespace Citations.Core.Reporting;

/// <summary>Takes prompt and answer text out of a record, also where a URL carries it.</summary>
internal static partial class Redaction
{
    /// <summary>A text fragment quotes the page, also inside the URL that a redirect leads to. A data URL is the content itself.</summary>
    [GeneratedRegex(
        @"(?:\#|%23)?(?::|%(?:25)?3A)(?:~|%(?:25)?7E)(?::|%(?:25)?3A).* | (?<=\A\s*data:).*",
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.CultureInvariant)]
    private static partial Regex TextInUrl { get; }

    /// <param name="record">The record.</param>
    /// <param name="source">Its source. If that has only a title, any URL in the record was made from the title.</param>
    public static CitationRecord WithoutContent(this CitationRecord record, Source source) => record with
    {
        Url = (source.Url ?? source.Id ?? source.FileId) is null ? null : WithoutText(record.Url),
        ReferenceId = WithoutText(record.ReferenceId),
        SourceUrl = WithoutText(record.SourceUrl),
        Title = null,
        DocumentTitle = null,
        CitedText = null,
        ClaimText = null,
        Marker = null,
        Native = null,
    };

    private static string? WithoutText(string? url) => url is null ? null : TextInUrl.Replace(url, "");
}
