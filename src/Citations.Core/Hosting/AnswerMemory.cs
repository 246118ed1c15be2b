namespace Citations.Core.Hosting;

/// <summary>The little that later requests need to know about earlier answers. It lives in memory only, and is shared between exchanges.</summary>
/// <param name="historyBytes">The room for <see cref="Turns"/>.</param>
internal sealed class AnswerMemory(long historyBytes = AnswerMemory.DefaultHistoryBytes)
{
    public const long DefaultHistoryBytes = 64 << 20;

    /// <summary>The original of each edited text that a thinking block's signature covers.</summary>
    public RecentValues SignedTexts { get; } = new(32 << 20);

    /// <summary>The request behind each response that the provider stores.</summary>
    public RecentValues Responses { get; } = new(32 << 20);

    /// <summary>The turns that a later request can continue from.</summary>
    public RecentValues Turns { get; } = new(historyBytes);
}
