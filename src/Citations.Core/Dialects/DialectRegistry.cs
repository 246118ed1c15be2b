using Citations.Core.Dialects.Shared;

namespace Citations.Core.Dialects;

internal static class DialectRegistry
{
    public static IReadOnlyList<Dialect> All { get; } =
    [
        new Anthropic.AnthropicDialect(),
        new OpenAIResponses.ResponsesDialect(),
        new OpenAIChat.ChatDialect(),
        new Gemini.GeminiDialect(),
        new Cohere.CohereDialect(),
        new GeminiInteractions.InteractionsDialect(),
        new BedrockConverse.ConverseDialect(),
        new BedrockKnowledgeBase.KnowledgeBaseDialect(),
        new Ollama.OllamaDialect(),
    ];

    /// <summary>The dialect that a route names, or else the one that owns the path. Null leaves it to the response's shape.</summary>
    public static Dialect? For(string? name, string? path) => name is null
        ? All.FirstOrDefault(dialect => dialect.OwnsPath(path.AsSpan().TrimEnd('/')))
        : All.FirstOrDefault(dialect => dialect.Name == name) ?? throw new ArgumentException($"\"{name}\" is not a dialect.", nameof(name));

    public static Dialect? ForResponse(JsonSlice data) => All.FirstOrDefault(dialect => dialect.OwnsResponse(data));
}
