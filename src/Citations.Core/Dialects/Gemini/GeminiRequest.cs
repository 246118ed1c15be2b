using Citations.Core.Json;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.Gemini;

/// <summary>Where the sources sit in a <c>generateContent</c> request. The API takes every field in camelCase and in snake_case.</summary>
internal static class GeminiRequest
{
    public static RequestOutline Outline(JsonSlice request)
    {
        var config = Field(request, "generationConfig", "generation_config");
        var outline = new RequestOutline { WantsJson = Field(config, "responseMimeType", "response_mime_type") is { HasValue: true } type && !type.Is("text/plain") };
        if (Field(request, "cachedContent", "cached_content").HasValue)
        {
            outline.Hides = RequestOutline.StoredHistory;
        }
        else if (OneOrMany(request["tools"]).SelectMany(tool => tool.Names).Any(name => !name.StartsWith("function")))
        {
            outline.Hides = RequestOutline.HostedTool;
        }

        var contents = OneOrMany(request["contents"]).Where(content => !content["role"].Is("model")).Prepend(Field(request, "systemInstruction", "system_instruction"));
        foreach (var part in contents.SelectMany(content => OneOrMany(content["parts"])))
        {
            var text = part["text"].Or(Field(part, "functionResponse", "function_response"));
            outline.Texts.AddRange(text.Strings());
            outline.Hides ??= text.HasValue ? null : RequestOutline.Attachment;
        }

        return outline;
    }

    private static JsonSlice Field(JsonSlice owner, string camelCase, string snakeCase) => owner[camelCase].Or(owner[snakeCase]);

    private static List<JsonSlice> OneOrMany(JsonSlice value) => value.IsObject ? [value] : [.. value.Items];
}
