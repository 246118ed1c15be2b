using System.Text.Json;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.GeminiInteractions;

/// <summary>Where the sources sit in an Interactions request. Its input is a string, contents, or steps that have contents.</summary>
internal static class InteractionsRequest
{
    private static readonly KnownNames Fields = new("""
        model agent agent_config input system_instruction tools generation_config response_format response_mime_type response_modalities
        stream store background previous_interaction_id safety_settings service_tier labels webhook_config api_version
        """);
    private static readonly KnownNames ClientTools = new("function computer_use");
    private static readonly KnownNames Files = new("image audio video document");
    private static readonly KnownNames PlainSteps = new("thought function_call");

    public static RequestOutline Outline(JsonSlice request)
    {
        var outline = new RequestOutline { WantsJson = WantsJson(request) };
        var usesHostedTool = request["agent"].HasValue || !request["tools"].Items.All(tool => ClientTools.Has(tool["type"]));
        outline.Hide(request["cached_content"].Or(request["continuation_token"]).HasValue ? Concealment.StoredHistory : null);
        outline.Hide(usesHostedTool ? Concealment.HostedTool : null);
        outline.AllowOnly(Fields, request);
        Add(request["system_instruction"], outline, isModels: false);
        Add(request["input"], outline, isModels: false);
        return outline;
    }

    public static TurnLink LinkOf(JsonSlice request) =>
        new(TurnLink.IdIn(request["previous_interaction_id"]), IsStored: request["store"].Type != JsonTokenType.False)
        {
            OwnInstructions = request["system_instruction"],
        };

    /// <summary>A format is a schema itself, or says what it is for. A list has one for each kind of output.</summary>
    public static bool WantsJson(JsonSlice request)
    {
        static bool IsJson(JsonSlice mimeType) => mimeType.HasValue && !mimeType.Is("text/plain");
        static bool IsSchema(JsonSlice format) => format["type"].Is("text")
            ? format["schema"].HasValue || IsJson(format["mime_type"])
            : format.IsObject && format.HasChildren && !Files.Has(format["type"]);
        return IsJson(request["response_mime_type"]) || IsSchema(request["response_format"]) || request["response_format"].Items.Any(IsSchema);
    }

    /// <summary>Whether a step is a hosted tool's call or its result.</summary>
    public static bool IsHosted(JsonSlice type) =>
        !type.StartsWith("function_") && (type.Content.EndsWith("_call"u8) || type.Content.EndsWith("_result"u8));

    private static void Add(JsonSlice input, RequestOutline outline, bool isModels)
    {
        var type = input["type"];
        if (input.IsArray)
        {
            input.Items.ToList().ForEach(item => Add(item, outline, isModels));
        }
        else if (type.Is("user_input") || type.Is("model_output") || input["role"].HasValue)
        {
            Add(input["content"], outline, Turns.IsModels(input));
        }
        else if (type.Is("function_result"))
        {
            AddResult(input["result"], outline);
        }
        else if (IsHosted(type) || Files.Has(type))
        {
            outline.Hide(Files.Has(type) ? Concealment.Attachment : Concealment.StoredHistory);
        }
        else if (!PlainSteps.Has(type))
        {
            outline.AddPart(input, isModels);
        }
    }

    /// <summary>A result is a string, a list of contents, or any other JSON.</summary>
    private static void AddResult(JsonSlice result, RequestOutline outline)
    {
        if (!result.HasChildren || (result.IsArray && result.Items.All(item => item["type"].Is("text") || Files.Has(item["type"]))))
        {
            Add(result, outline, isModels: false);
        }
        else
        {
            outline.Texts.Add(result);
        }
    }
}
