using Citations.Core.Json;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>Where the sources sit in a Responses request.</summary>
internal static class ResponsesRequest
{
    private static readonly string[] ClientTools = ["function", "custom", "namespace", "local_shell", "apply_patch", "computer", "computer_use_preview"];
    private static readonly string[] ClientItems = ["message", "reasoning", "function_call", "custom_tool_call", "local_shell_call", "apply_patch_call", "computer_call"];

    public static bool WantsJson(JsonSlice requestOrResponse) => requestOrResponse["text"]["format"]["type"].StartsWith("json_");

    public static RequestOutline Outline(JsonSlice request)
    {
        var tools = request["tools"].Items.Select(tool => tool["type"]).ToList();
        var outline = new RequestOutline { WantsJson = WantsJson(request), SearchesWeb = tools.Exists(type => type.StartsWith("web_search")) };
        if (request["previous_response_id"].HasValue || request["conversation"].HasValue || request["prompt"].HasValue)
        {
            outline.Hides = RequestOutline.StoredHistory;
        }
        else if (tools.Exists(type => !ClientTools.Any(type.Is)))
        {
            outline.Hides = RequestOutline.HostedTool;
        }

        outline.AddContent(request["instructions"]);
        if (request["input"].IsString)
        {
            outline.AddContent(request["input"]);
        }

        foreach (var item in request["input"].Items.Where(item => !item["role"].Is("assistant")))
        {
            AddItem(item, outline);
        }

        return outline;
    }

    private static void AddItem(JsonSlice item, RequestOutline outline)
    {
        if (item["role"].HasValue || item["type"].Content.EndsWith("_output"u8))
        {
            outline.AddContent(item["content"].Or(item["output"]));
        }
        else if (!ClientItems.Any(item["type"].Is))
        {
            // A reference, a compaction or an earlier hosted call: the provider puts the content back in.
            outline.Hides ??= RequestOutline.StoredHistory;
        }
    }
}
