namespace Citations.Core.Sources;

/// <summary>The part of a source that is cited. Ends are exclusive, and pages count from 1.</summary>
internal sealed record Quote
{
    public static Quote None { get; } = new();

    public string? Text { get; init; }

    public int? StartChar { get; init; }

    public int? EndChar { get; init; }

    public int? StartPage { get; init; }

    public int? EndPage { get; init; }

    public int? StartBlock { get; init; }

    public int? EndBlock { get; init; }
}
