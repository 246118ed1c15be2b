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
