using Citations.Core.Json;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>Where the sources sit in a Messages request.</summary>
internal static class AnthropicRequest
{
    public static RequestOutline Outline(JsonSlice request)
    {
        var outline = new RequestOutline { WantsJson = request["output_config"]["format"].HasValue || request["output_format"].HasValue };
        if (request["previous_message_id"].HasValue)
        {
            outline.Hides = RequestOutline.StoredHistory;
        }
        else if (request["mcp_servers"].HasChildren || request["tools"].Items.Any(IsHosted))
        {
            outline.Hides = RequestOutline.HostedTool;
        }

        outline.AddContent(request["system"]);
        foreach (var message in request["messages"].Items.Where(message => !message["role"].Is("assistant")))
        {
            AddContent(message["content"], outline);
        }

        return outline;
    }

    // Anthropic defines these tools, but the client runs them, so their results are in the request.
    private static bool IsHosted(JsonSlice tool) => tool["type"] is { IsString: true } type
        && !(type.Is("custom") || type.StartsWith("bash_") || type.StartsWith("text_editor_") || type.StartsWith("computer_") || type.StartsWith("memory_"));

    private static void AddContent(JsonSlice content, RequestOutline outline)
    {
        if (content.IsString)
        {
            outline.Texts.Add(content);
        }

        foreach (var block in content.Items)
        {
            AddContent(block["text"].Or(block["content"]), outline);
        }
    }
}
