namespace Citations.Core.Verification;

/// <summary>Where a document or a search result has its parts. Whichever it lacks is a missing value.</summary>
internal sealed record DocumentFields(JsonSlice Title)
{
    /// <summary>What characters count in.</summary>
    public JsonSlice Text { get; init; }

    /// <summary>Whether that text is base64. How such a text is counted is not documented.</summary>
    public bool IsEncoded { get; init; }

    /// <summary>What blocks count in: a list of objects with <c>text</c>, or one string.</summary>
    public JsonSlice Content { get; init; }

    /// <summary>What pages count in, as base64.</summary>
    public JsonSlice Pdf { get; init; }

    public JsonSlice Url { get; init; }

    /// <summary>A search result's <c>source</c>.</summary>
    public JsonSlice Name { get; init; }

    /// <summary>Whether the request only names it.</summary>
    public bool IsRemote { get; init; }

    /// <summary>A <c>document</c> or <c>search_result</c> block, as Anthropic writes them.</summary>
    public static DocumentFields Of(JsonSlice block)
    {
        var (origin, kind) = (block["source"], block["source"]["type"]);
        return new(block["title"])
        {
            Text = kind.Is("text") ? origin["data"] : default,
            Content = origin.IsObject ? origin["content"] : block["content"],
            Pdf = kind.Is("base64") ? origin["data"] : default,
            Url = origin["url"],
            Name = origin,
            IsRemote = kind.Is("url") || kind.Is("file"),
        };
    }
}
