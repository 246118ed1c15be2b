using Citations.Core.Dialects.Shared;
using Citations.Core.Hosting;
using Citations.Core.Preparing;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>Anthropic Messages.</summary>
internal sealed class AnthropicDialect : Dialect
{
    public override string Name => "anthropic";

    public override string Provider => "anthropic";

    // OpenAI's Assistants API has /threads/{id}/messages.
    public override bool OwnsPath(ReadOnlySpan<char> path) =>
        (path.EndsWith("/messages") && !path.Contains("/threads/", StringComparison.Ordinal))
        || (BedrockPath.Of(path) is { InvokesTextModel: true } invoke && invoke.Model.Contains("anthropic.", StringComparison.Ordinal));

    public override bool OwnsResponse(JsonSlice data) =>
        data["type"].Is("message_start") || data["type"].StartsWith("content_block_") || (data["type"].Is("message") && data["content"].IsArray);

    public override RequestOutline Outline(JsonSlice request) => AnthropicOutline.Of(request);

    public override TurnLink? LinkOf(JsonSlice request) => AnthropicOutline.LinkOf(request);

    public override void Prepare(JsonSlice request, RequestPreparation preparation) => AnthropicPreparation.Apply(request, preparation);

    public override void Restore(ReturningRequest request) => AnthropicRoundTrip.Restore(request);

    public override string WriteError(ProviderError error)
    {
        var type = error.Status switch
        {
            413 => "request_too_large",
            429 => "rate_limit_error",
            504 => "timeout_error",
            >= 500 => "api_error",
            _ => "invalid_request_error",
        };
        return JsonFields.OfType("error").Add("error", JsonFields.OfType(type).Add("message", error.Message)).ToString();
    }

    public override DialectReader CreateReader(ReaderContext context) => new AnthropicReader(context);
}
