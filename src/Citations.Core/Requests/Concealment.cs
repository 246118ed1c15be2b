using Citations.Core.Sources;

namespace Citations.Core.Requests;

/// <summary>Why the model may have seen sources that the gateway cannot.</summary>
/// <param name="Reach">Which verdicts it puts in doubt.</param>
/// <param name="Reason">What a record says of it.</param>
internal sealed record Concealment(ConcealmentReach Reach, string Reason)
{
    public static Concealment NotSeen { get; } = new(ConcealmentReach.Everything, "the request was not seen");

    public static Concealment StoredHistory { get; } =
        new(ConcealmentReach.Everything, "the request continues from history or a prompt that the provider stores");

    public static Concealment EarlierInstructions { get; } =
        new(ConcealmentReach.Ids, "an earlier answer may have cited sources from instructions that this turn does not have");

    public static Concealment HostedTool { get; } = new(ConcealmentReach.MoreSources, "the request uses a tool that the provider hosts");

    public static Concealment Attachment { get; } = new(ConcealmentReach.Ids, "the request has a file that the gateway does not read");

    /// <summary>The request's own name for what is not known, which only routes that record content may show.</summary>
    private string? Name { get; init; }

    public Check Verdict => Check.Unchecked(Reason) with { Evidence = Name is null ? null : $"{Reason}: {Name}" };

    /// <param name="name">A field's name, or a part's type.</param>
    public static Concealment Unknown(JsonSlice name)
    {
        const int LongestName = 64;
        return new(ConcealmentReach.Everything, "the request has a field or a part that may bring sources, and that the gateway does not know")
        {
            Name = name.Content.Length <= LongestName ? Surrogates.Mend(name.NonEmptyString) : null,
        };
    }
}

/// <summary>Each includes the ones before it.</summary>
internal enum ConcealmentReach
{
    /// <summary>An id may be declared where it cannot be read. Documents are still counted, whatever they hold.</summary>
    Ids,

    /// <summary>More sources may follow the request's own, perhaps under the same ids.</summary>
    MoreSources,

    /// <summary>Sources may also come before the request's own, so an index may point at another document than it seems to.</summary>
    Everything,
}
