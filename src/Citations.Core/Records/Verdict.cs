using System.Text.Json.Serialization;

namespace Citations.Core.Records;

/// <summary>What became of checking a citation's pointer against the exchange.</summary>
[JsonConverter(typeof(SnakeCaseEnumConverter<Verdict>))]
public enum Verdict
{
    /// <summary>The gateway cannot see the source.</summary>
    Unchecked,

    /// <summary>The quote is what the source says at that place.</summary>
    Verified,

    /// <summary>The source and its line range exist; there is no quote to compare.</summary>
    Resolved,

    /// <summary>The source says something else there.</summary>
    Mismatch,

    /// <summary>The source exists; the characters, page, block or lines do not.</summary>
    OutOfRange,

    /// <summary>The request hides nothing, and this id or index is nowhere in the exchange.</summary>
    UnknownSource,
}
