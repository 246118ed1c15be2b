using Citations.Core.Answers;
using Citations.Core.Json;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>Anthropic Messages.</summary>
internal sealed class AnthropicDialect : Dialect
{
    public override string Name => "anthropic";

    // OpenAI's Assistants API has /threads/{id}/messages.
    public override bool OwnsPath(ReadOnlySpan<char> path) => path.EndsWith("/messages") && !path.Contains("/threads/", StringComparison.Ordinal);

    public override bool OwnsResponse(JsonSlice data) =>
        data["type"].Is("message_start") || data["type"].StartsWith("content_block_") || (data["type"].Is("message") && data["content"].IsArray);

    public override RequestOutline Outline(JsonSlice request) => AnthropicRequest.Outline(request);

    public override DialectReader CreateReader(Transcript transcript) => new AnthropicReader(transcript);
}
