using Citations.Core.Requests;

namespace Citations.Core.Dialects.Gemini;

/// <summary>Where the sources sit in a <c>generateContent</c> request. The API takes every field in camelCase and in snake_case.</summary>
internal static class GeminiRequest
{
    private static readonly KnownNames Fields = new("""
        model contents system_instruction generation_config safety_settings tools tool_config cached_content
        labels service_tier store model_armor_config
        """);
    private static readonly KnownNames ContentFields = new("role parts");
    private static readonly KnownNames PartFields = new("""
        text thought thought_signature function_call function_response inline_data file_data video_metadata media_resolution
        """);
    private static readonly KnownNames FileFields = new("inline_data file_data");
    private static readonly KnownNames ClientTools = new("function_declarations");

    public static RequestOutline Outline(JsonSlice request)
    {
        var outline = new RequestOutline { WantsJson = WantsJson(Config(request)) };
        var tools = OneOrMany(request["tools"]).SelectMany(tool => tool.Names).Where(name => name.Value.IsInUse());
        outline.Hide(Field(request, "cachedContent", "cached_content").HasValue ? Concealment.StoredHistory : null);
        outline.Hide(tools.All(ClientTools.Has) ? null : Concealment.HostedTool);
        outline.AddPrefill(request["contents"]);
        outline.AllowOnly(Fields, request);
        foreach (var content in OneOrMany(request["contents"]).Prepend(Field(request, "systemInstruction", "system_instruction")))
        {
            outline.AllowOnlyInMessage(ContentFields, content);
            foreach (var part in OneOrMany(content["parts"]))
            {
                AddPart(part, outline, isModels: content["role"].Is("model"));
            }
        }

        return outline;
    }

    public static JsonSlice CandidateCount(JsonSlice request) => Field(Config(request), "candidateCount", "candidate_count");

    private static void AddPart(JsonSlice part, RequestOutline outline, bool isModels)
    {
        var result = Field(part, "functionResponse", "function_response");
        var hasFile = result["parts"].IsInUse() || part.Names.Any(name => name.Value.IsInUse() && FileFields.Has(name));
        outline.Hide(hasFile ? Concealment.Attachment : null);
        outline.AllowOnly(PartFields, part);
        if (!isModels && part["text"].Or(result) is { HasValue: true } text)
        {
            outline.Texts.Add(text);
        }
    }

    private static bool WantsJson(JsonSlice config)
    {
        var format = Field(config, "responseFormat", "response_format")["text"];
        var type = Field(config, "responseMimeType", "response_mime_type").Or(Field(format, "mimeType", "mime_type"));
        return format["schema"].HasValue || (type.HasValue && !type.Is("text/plain") && !type.Is("TEXT_PLAIN"));
    }

    private static JsonSlice Config(JsonSlice request) => Field(request, "generationConfig", "generation_config");

    private static JsonSlice Field(JsonSlice owner, string camelCase, string snakeCase) => owner[camelCase].Or(owner[snakeCase]);

    private static List<JsonSlice> OneOrMany(JsonSlice value) => value.IsObject ? [value] : [.. value.Items];
}
