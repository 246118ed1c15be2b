namespace Citations.Core.Sources;

/// <summary>Something that an answer can cite, as far as the exchange describes it.</summary>
internal sealed record Source
{
    public string? Id { get; init; }

    /// <summary>Whether <see cref="Id"/> is just the title, by which an answer cited it.</summary>
    public bool IsCitedByTitle { get; init; }

    public string? Url { get; init; }

    public string? Title { get; init; }

    public string? FileId { get; init; }

    public int? DocumentIndex { get; init; }

    public int? SearchResultIndex { get; init; }

    /// <summary>The number that the provider shows for it.</summary>
    public int? Number { get; init; }

    /// <summary>Equal for two mentions of one source. Null if nothing identifies it.</summary>
    public string? Key => this switch
    {
        { Url: { } url } => KeyOf(url),
        { DocumentIndex: { } index } => $"document {index}",
        { SearchResultIndex: { } index } => $"search result {index}",
        _ => FileId ?? Id ?? Title,
    };

    public static bool IsWebUrl(string? url) =>
        url is not null
        && (url.StartsWith("https://", StringComparison.OrdinalIgnoreCase) || url.StartsWith("http://", StringComparison.OrdinalIgnoreCase))
        && Uri.TryCreate(url, UriKind.Absolute, out _);

    /// <summary>A name that may or may not be a URL, such as a search result's <c>source</c>.</summary>
    public static Source Named(string? name) => IsWebUrl(name) ? new() { Url = name } : new() { Id = name };

    /// <summary>A source from an object with <c>url</c> and <c>title</c> fields.</summary>
    public static Source DescribedBy(JsonSlice fields) => new() { Url = fields["url"].NonEmptyString, Title = fields["title"].NonEmptyString };

    // OpenAI tags the URLs that it cites, but not the ones in its search results.
    public static string KeyOf(string url)
    {
        var tag = url.LastIndexOf("utm_source=", StringComparison.Ordinal);
        var isTagged = tag > 0 && url[tag - 1] is '?' or '&' && url.AsSpan(tag) is "utm_source=openai" or "utm_source=chatgpt.com";
        return Uri.UnescapeDataString(isTagged ? url.AsSpan(0, tag - 1) : url);
    }
}
