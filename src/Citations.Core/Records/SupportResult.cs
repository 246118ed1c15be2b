using System.Text.Json.Serialization;

namespace Citations.Core.Records;

/// <summary>What became of comparing a claim with the passage that is cited for it.</summary>
[JsonConverter(typeof(SnakeCaseEnumConverter<SupportResult>))]
public enum SupportResult
{
    /// <summary>There is too little to say either way.</summary>
    Unsure,

    /// <summary>The passage has the claim's substance, numbers and names. It may still contradict it in the same words.</summary>
    Matches,

    /// <summary>The passage is about something else, or gives another number, or a judge says that it does not support the claim.</summary>
    Unsupported,

    /// <summary>A judge says that the passage supports the claim.</summary>
    Supported,
}
