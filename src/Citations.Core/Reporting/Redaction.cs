using System.Text.RegularExpressions;
using Citations.Core.Sources;

namespace Citations.Core.Reporting;

/// <summary>Takes prompt and answer text out of a record, also where a URL carries it.</summary>
internal static partial class Redaction
{
    /// <summary>A text fragment or a PDF's search quotes the page, also behind a redirect. A data URL is the content itself.</summary>
    [GeneratedRegex(
        """
        (?:\#|%23)?(?::|%(?:25)?3A)(?:~|%(?:25)?7E)(?::|%(?:25)?3A).*
        | \#(?:[^\#&]*&)*search=.*
        | %(?:25)?23(?:page%(?:25)?3D\d+%(?:25)?26)?search(?:=|%(?:25)?3D).*
        | (?<=\A\s*data:).*
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.CultureInvariant)]
    private static partial Regex TextInUrl { get; }

    public static CitationRecord WithoutContent(this CitationRecord record, Source source) => record with
    {
        Url = KeptUrl(record.Url, source),
        ReferenceId = KeptId(record.ReferenceId, source),
        SourceUrl = WithoutText(record.SourceUrl),
        Title = null,
        DocumentTitle = null,
        CitedText = null,
        ClaimText = null,
        Marker = null,
        Native = null,
    };

    public static ExchangeSource WithoutContent(this ExchangeSource described, Source source) =>
        described with { Url = KeptUrl(described.Url, source), ReferenceId = KeptId(described.ReferenceId, source), Title = null };

    /// <param name="record">A record that has had its support checked.</param>
    /// <param name="better">The source that its <c>better_reference_id</c> names.</param>
    public static CitationRecord WithoutSupportText(this CitationRecord record, Source? better) => record with
    {
        SupportDetail = null,
        EvidenceText = null,
        BetterReferenceId = better is null || IsWords(record.BetterReferenceId) ? null : KeptId(record.BetterReferenceId, better),
    };

    private static string? KeptUrl(string? url, Source source) =>
        HasOnlyTitle(source) || IsWords(url) ? null : WithoutText(url);

    private static string? KeptId(string? id, Source source) => IsIdText(source) ? null : WithoutText(id);

    /// <summary>Some servers list a source's title where its URL would be.</summary>
    private static bool IsWords(string? url) => url is not null && url.Any(char.IsWhiteSpace) && !url.Contains("://", StringComparison.Ordinal);

    private static bool IsIdText(Source source) => source.IsCitedByTitle || source.Id?.Any(char.IsWhiteSpace) == true;

    /// <summary>If so, any URL in its record was made from the title.</summary>
    private static bool HasOnlyTitle(Source source) => source.Url is null && (IsIdText(source) || (source.Id ?? source.FileId) is null);

    private static string? WithoutText(string? url) => url is null ? null : TextInUrl.Replace(url, "");
}
