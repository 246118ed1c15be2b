namespace Citations.Core.Settings;

/// <summary>Changes to requests on their way to the provider. By default there are none.</summary>
public sealed record PrepareOptions
{
    /// <summary>Whether an OpenAI-dialect route turns <c>document</c> and <c>search_result</c> blocks into citable text. The default is false.</summary>
    public bool Documents { get; init; }

    /// <summary>What each id in that text stands for. The default is <see cref="Granularity.Block"/>.</summary>
    public Granularity Granularity { get; init; }

    /// <summary>Whether a request that has sources gets instructions on citing them. The default is false.</summary>
    public bool Instructions { get; init; }

    /// <summary>The instructions. The default, null, is the built-in text.</summary>
    public string? InstructionsText { get; init; }

    /// <summary>Whether the instructions also ask for relevant, diverse and trustworthy sources. The default is false.</summary>
    public bool SourceQuality { get; init; }

    /// <summary>Whether citations are turned on for all of an Anthropic request's documents. The default is false.</summary>
    public bool EnableCitations { get; init; }

    /// <summary>False asks xAI not to write links into its text. The default is true.</summary>
    public bool InlineLinks { get; init; } = true;

    /// <summary>Whether a Responses request asks its hosted searches to list what they found. The default is false.</summary>
    public bool IncludeSources { get; init; }

    internal bool ChangesRequests => ChangesAnswers || IncludeSources;

    /// <summary>Unprepared, the provider would reject a request, or answer it in another way than the route expects.</summary>
    internal bool ChangesAnswers => Documents || Instructions || EnableCitations || !InlineLinks;
}

/// <summary>What each id in a prepared document stands for.</summary>
public enum Granularity
{
    /// <summary>A content block, or a paragraph of a text document.</summary>
    Block,

    /// <summary>The whole document.</summary>
    Document,

    /// <summary>The whole document, with numbered lines for a marker's locator.</summary>
    Line,
}
