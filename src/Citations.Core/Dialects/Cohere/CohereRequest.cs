using Citations.Core.Dialects.Shared;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.Cohere;

/// <summary>Where the sources sit in a v2 chat request. One that has no id of its own is called <c>doc:0</c>, or <c>CALL:0</c> after its tool call.</summary>
internal static class CohereRequest
{
    private static readonly KnownNames Fields = new($"{CommonFields.All} messages documents citation_options safety_mode strict_tools k p");
    private static readonly KnownNames MessageFields = new("role content tool_calls tool_call_id tool_plan citations");

    public static RequestOutline Outline(JsonSlice request)
    {
        var outline = new RequestOutline { WantsJson = CommonFields.AskForJson(request) };
        var usesHostedTool = request["tools"].Items.Any(tool => tool["type"].IsString && !tool["type"].Is("function"));
        outline.Hide(usesHostedTool ? Concealment.HostedTool : null);
        outline.AddModels(request);
        outline.AddPrefill(request["messages"]);
        outline.AllowOnly(Fields, request);
        foreach (var (index, document) in request["documents"].Items.Index())
        {
            outline.Name(document["id"].NonEmptyString ?? $"doc:{index}", document["data"], index);
        }

        foreach (var message in request["messages"].Items)
        {
            outline.AllowOnlyInMessage(MessageFields, message);
            outline.AddContent(message["content"], isModels: message["role"].Is("assistant"));
            if (message["tool_call_id"].NonEmptyString is { } call)
            {
                // Cohere can split one result into several sources, so the call's id stands for any number after it.
                outline.Name($"{call}:", fields: default);
                foreach (var (index, part) in message["content"].Items.Index())
                {
                    outline.Name(part["document"]["id"].NonEmptyString ?? $"{call}:{index}", part["document"]["data"]);
                }
            }
        }

        return outline;
    }
}
