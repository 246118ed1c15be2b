namespace Citations.Core.Settings;

/// <summary>What goes into records.</summary>
public sealed record RecordOptions
{
    /// <summary>Whether records hold prompt and answer text. The default is <see cref="RecordContent.Full"/>.</summary>
    public RecordContent Content { get; init; }

    /// <summary>Whether sources that were listed but never cited get a record. The default is true.</summary>
    public bool Consulted { get; init; } = true;

    /// <summary>Copied into every record. There are none by default.</summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }
}

/// <summary>Whether records hold prompt and answer text.</summary>
public enum RecordContent
{
    /// <summary>Quotes, claims, titles, markers and the provider's object are kept.</summary>
    Full,

    /// <summary>Only pointers, offsets and verdicts are kept.</summary>
    None,
}
