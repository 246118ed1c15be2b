using Citations.Core.Dialects.Shared;
using Citations.Core.Preparing;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.OpenAIChat;

/// <summary>OpenAI Chat Completions, also as others serve it.</summary>
internal sealed class ChatDialect : Dialect
{
    public override string Name => "openai-chat";

    public override bool AnnotatesMarkers => true;

    public override bool OwnsPath(ReadOnlySpan<char> path) => path.EndsWith("/chat/completions");

    public override bool OwnsResponse(JsonSlice data) => data["object"].StartsWith("chat.completion")
        || data["choices"].Items.Any(choice => choice["delta"].IsObject || choice["message"].IsObject);

    public override RequestOutline Outline(JsonSlice request) => ChatRequest.Outline(request);

    public override void Prepare(JsonSlice request, RequestPreparation preparation) => ChatRequest.Prepare(request, preparation);

    // Groq refuses a message with annotations, even an empty list of them.
    public override void Restore(ReturningRequest request)
    {
        foreach (var message in request.Options.Annotates && request.Mentions("url_citation"u8) ? request.ModelTurns("messages") : [])
        {
            request.Edit.RemoveItems(message, "annotations", OpenAIAnnotation.MayBeOurs);
        }
    }

    public override DialectReader CreateReader(ReaderContext context) => new ChatReader(context);
}
