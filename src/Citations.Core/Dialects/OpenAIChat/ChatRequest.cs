using System.Text.Json;
using Citations.Core.Dialects.Shared;
using Citations.Core.Preparing;
using Citations.Core.Requests;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.OpenAIChat;

/// <summary>Where the sources sit in a Chat Completions request.</summary>
internal static class ChatRequest
{
    private static readonly string[] SearchOptions = ["web_search_options", "search_parameters", "search_settings", "plugins", "data_sources"];
    private static readonly KnownNames Fields = new($"""
        {CommonFields.All} {string.Join(' ', SearchOptions)}
        messages functions function_call prediction audio safe_prompt prompt_mode citation_options disable_tool_validation
        """);
    private static readonly KnownNames MessageFields = new("""
        role content name id tool_calls tool_call_id function_call refusal annotations parsed cache_control prefix partial
        reasoning reasoning_content reasoning_details reasoning_text thinking thinking_blocks model provider_specific_fields extra_content
        """);

    public static RequestOutline Outline(JsonSlice request)
    {
        var usesHostedTool = SearchOptions.Any(name => Searches(request[name]))
            || ModelNames.Searches(request["model"].String)
            || !request["tools"].Items.All(IsClientTool);
        var outline = new RequestOutline { WantsJson = CommonFields.AskForJson(request), SearchesWeb = usesHostedTool };
        outline.Hide(usesHostedTool ? Concealment.HostedTool : null);
        outline.AddModels(request);
        outline.AddPrefill(request["messages"]);
        outline.AllowOnly(Fields, request);
        foreach (var message in request["messages"].Items)
        {
            outline.AllowOnlyInMessage(MessageFields, message);
            outline.AddContent(message["content"], isModels: message["role"].Is("assistant"));

            // With such an annotation, OpenRouter puts back a file that it parsed in an earlier turn.
            outline.Hide(message["annotations"].Items.Any(annotation => annotation["file"].HasValue) ? Concealment.Attachment : null);
        }

        NameGroqSources(request, outline);
        return outline;
    }

    /// <summary>What Mistral's reference ids stand for: the keys of a tool result that is a JSON object, or the positions in one that is a list.</summary>
    public static Dictionary<string, Source> References(JsonSlice request, ShownTexts texts)
    {
        Dictionary<string, Source> references = [];
        var results = request["messages"].Items.Where(message => message["role"].Is("tool")).SelectMany(message => message["content"].Strings());
        foreach (var result in results.Select(text => new JsonIndex().Parse(System.Text.Encoding.UTF8.GetBytes(text.String!))))
        {
            var byPosition = result.Items.Select((item, index) => (Id: $"{index}", Value: item));
            var entries = result.Names.Select(name => (Id: name.String!, name.Value)).Concat(byPosition);
            foreach (var (id, entry) in entries.Where(entry => entry.Value.IsObject))
            {
                references[id] = Source.DescribedBy(entry) with { Id = id };
                texts.Add(references[id], Passage.OfFields(entry)?.Text.ToString());
            }
        }

        return references;
    }

    public static void Prepare(JsonSlice request, RequestPreparation preparation)
    {
        var messages = request["messages"];
        var first = messages.Items.FirstOrDefault();
        if (RequestOutline.HasUnknownRole(first))
        {
            // Such a message may stand for the conversation's start, and then has to stay first.
            preparation.KeepOutOfSystemText();
        }

        foreach (var (index, message) in messages.Items.Index())
        {
            if (message["role"].Is("assistant"))
            {
                preparation.VisitModelTurn(message["content"], $"messages[{index}].content");
            }
            else
            {
                preparation.Visit(message["content"], $"messages[{index}].content", isToolResult: message["role"].Is("tool"));
            }
        }

        if (!CommonFields.AskForJson(request))
        {
            // Many chat templates allow one system message, and only as the first.
            var system = first["role"].Is("system") || first["role"].Is("developer") ? first["content"] : default;
            var added = new JsonFields().Add("role", "system");
            preparation.AddInstructions(system, text => preparation.Edit.Prepend(messages, added.AddJson("content", text).ToString()));
        }
    }

    /// <summary>Whether a search option, or any in a list of them, is switched on. Not all of OpenRouter's plugins search.</summary>
    private static bool Searches(JsonSlice option) => option.IsArray ? option.Items.Any(IsSwitchedOn) : IsSwitchedOn(option);

    private static bool IsSwitchedOn(JsonSlice option) =>
        option.IsInUse() && option["enabled"].Type != JsonTokenType.False && !option["mode"].Is("off") && !option["id"].Is("response-healing");

    private static bool IsClientTool(JsonSlice tool) =>
        tool["type"].HasValue ? tool["type"].Is("function") || tool["type"].Is("custom") : tool["function"].IsObject;

    /// <summary>Groq's annotations name a document or a tool call by its id.</summary>
    private static void NameGroqSources(JsonSlice request, RequestOutline outline)
    {
        foreach (var (index, document) in request["documents"].Items.Index())
        {
            outline.Name(document["id"].NonEmptyString ?? $"{index}", document["source"]["data"].Or(document), index);
        }

        foreach (var call in request["messages"].Items.Select(message => message["tool_call_id"].NonEmptyString).OfType<string>())
        {
            outline.ToolCalls.Add(call);
        }
    }
}
