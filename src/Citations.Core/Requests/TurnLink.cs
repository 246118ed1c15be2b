namespace Citations.Core.Requests;

/// <summary>A request's place in a conversation that the provider stores.</summary>
/// <param name="Previous">The id of the response that it continues from.</param>
/// <param name="IsStored">Whether a later turn can continue from this one.</param>
internal sealed record TurnLink(string? Previous, bool IsStored)
{
    /// <summary>The system text, where a later turn does not get it.</summary>
    public JsonSlice OwnInstructions { get; init; }

    /// <summary>An id that every turn of the conversation gives, in place of the previous response's.</summary>
    public string? Conversation { get; init; }

    /// <summary>Whether the stored turns can be other than what was sent, so that knowing them all is not enough.</summary>
    public bool MayHaveChanged { get; init; }

    public bool Continues => (Previous ?? Conversation) is not null;

    /// <summary>An id of the wrong type is an empty one, which no response has.</summary>
    public static string? IdIn(JsonSlice id) => id.HasValue ? id.String ?? "" : null;
}
