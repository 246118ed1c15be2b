namespace Citations.Core.Settings;

/// <summary>How citations are shown in <see cref="CitationMode.Links"/>.</summary>
public sealed record LinkOptions
{
    internal const string DefaultTemplate = "[[{n}]]({url})";

    /// <summary>A link, from <c>{n}</c>, <c>{url}</c>, <c>{title}</c> and <c>{locator}</c>. The default is <c>[[{n}]]({url})</c>.</summary>
    public string Template { get; init; } = DefaultTemplate;

    /// <summary>The URL of a source that has none of its own, from <c>{id}</c> and <c>{locator}</c>. There is no default.</summary>
    public string? UrlTemplate { get; init; }

    /// <summary>When the answer ends with a list of sources. The default is <see cref="FooterMode.Auto"/>.</summary>
    public FooterMode Footer { get; init; }

    /// <summary>What the reader sees of a citation that is already known to be wrong. The default is <see cref="InvalidCitations.Drop"/>.</summary>
    public InvalidCitations OnInvalid { get; init; }
}

/// <summary>What the reader sees of a citation that is already known to be wrong. Its record is made in any case.</summary>
public enum InvalidCitations
{
    /// <summary>Nothing.</summary>
    Drop,

    /// <summary><c>[?]</c> in place of a link, or an annotation whose title starts with "Unverified".</summary>
    Flag,

    /// <summary>The same as of any other citation.</summary>
    Keep,
}

/// <summary>When the answer ends with a list of sources.</summary>
public enum FooterMode
{
    /// <summary>For the sources that the text could not link to.</summary>
    Auto,

    /// <summary>For every source.</summary>
    Always,

    /// <summary>Never.</summary>
    Never,
}
