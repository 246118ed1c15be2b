namespace Citations.Core.Settings;

/// <summary>The check of whether a cited passage supports its claim.</summary>
public sealed record SupportOptions
{
    /// <summary>Whether records get the result of the lexical check, which needs no model and no network. The default is true.</summary>
    public bool Enabled { get; init; } = true;
}
