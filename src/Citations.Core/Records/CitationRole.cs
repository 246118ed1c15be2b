using System.Text.Json.Serialization;

namespace Citations.Core.Records;

/// <summary>How a source took part in an answer.</summary>
[JsonConverter(typeof(SnakeCaseEnumConverter<CitationRole>))]
public enum CitationRole
{
    /// <summary>Tied to a place in the answer.</summary>
    Cited,

    /// <summary>Listed by the provider with no place, and never cited.</summary>
    Consulted,
}
