using Citations.Core.Dialects.Shared;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.Ollama;

/// <summary>Where the sources sit in a chat or a generate request.</summary>
internal static class OllamaRequest
{
    private static readonly KnownNames Fields = new($"{CommonFields.All} messages system prompt suffix template raw images context truncate shift");
    private static readonly KnownNames MessageFields = new("role content thinking images tool_calls tool_name tool_call_id name");
    private static readonly string[] Texts = ["template", "system", "prompt", "suffix"];

    public static RequestOutline Outline(JsonSlice request)
    {
        var outline = new RequestOutline { WantsJson = CommonFields.AskForJson(request) };

        // The context is an earlier turn, as token ids.
        outline.Hide(request["context"].IsInUse() ? Concealment.StoredHistory : null);
        outline.Hide(request["images"].IsInUse() ? Concealment.Attachment : null);
        outline.AddModels(request);
        outline.AddPrefill(request["messages"]);
        outline.AllowOnly(Fields, request);
        Array.ForEach(Texts, name => outline.AddContent(request[name]));
        foreach (var message in request["messages"].Items)
        {
            outline.AllowOnlyInMessage(MessageFields, message);
            outline.AddContent(message["content"], Turns.IsModels(message));
            outline.Hide(message["images"].IsInUse() ? Concealment.Attachment : null);
        }

        return outline;
    }
}
