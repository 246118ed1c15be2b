namespace Citations.Core.Reporting;

internal enum AskedKind
{
    /// <summary>The words may only introduce sources, or be a reminder to cite.</summary>
    Aside,

    /// <summary>They stand beside sources, and may be the end of the last one.</summary>
    BesideSources,

    Own,
}

/// <summary>What may be the user's own words in one message.</summary>
internal readonly record struct Asked(string Words, AskedKind Kind);
