namespace Citations.Core.Settings;

/// <summary>How the exchanges of one route are read and rewritten.</summary>
public sealed record CitationOptions
{
    /// <summary>What the client gets. The default is <see cref="CitationMode.Observe"/>.</summary>
    public CitationMode Mode { get; init; }

    /// <summary>The wire format, such as <c>anthropic</c>. The default, null, goes by the path and then by the body's shape.</summary>
    public string? Dialect { get; init; }

    /// <summary>Which markers are recognised.</summary>
    public MarkerOptions Markers { get; init; } = new();

    /// <summary>How the sources in a prompt are found.</summary>
    public SourceOptions Sources { get; init; } = new();

    /// <summary>How citations are shown in <see cref="CitationMode.Links"/>.</summary>
    public LinkOptions Links { get; init; } = new();

    /// <summary>What goes into records.</summary>
    public RecordOptions Record { get; init; } = new();

    /// <summary>Whether claims are compared with their passages.</summary>
    public SupportOptions Support { get; init; } = new();

    /// <summary>Changes to requests.</summary>
    public PrepareOptions Prepare { get; init; } = new();

    /// <summary>The largest request, event or plain response that is read, in bytes. The default is 64 MB.</summary>
    public int InspectionLimit { get; init; } = 64 << 20;

    internal bool IsRewriting => Mode != CitationMode.Observe;

    internal bool InsertsLinks => Mode == CitationMode.Links;

    internal bool Annotates => Mode == CitationMode.Annotate;
}

/// <summary>What the client gets.</summary>
public enum CitationMode
{
    /// <summary>The upstream's body, byte for byte.</summary>
    Observe,

    /// <summary>The text without markers.</summary>
    Strip,

    /// <summary>The text with each citation as a numbered link.</summary>
    Links,

    /// <summary>The text without markers, and their citations in the dialect's own form.</summary>
    Annotate,
}
