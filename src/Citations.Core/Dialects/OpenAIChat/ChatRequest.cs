using Citations.Core.Json;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.OpenAIChat;

/// <summary>Where the sources sit in a Chat Completions request.</summary>
internal static class ChatRequest
{
    private static readonly string[] SearchOptions = ["web_search_options", "search_parameters", "search_settings", "plugins", "data_sources"];
    private static readonly string[] SearchModels = ["-search", ":online", "sonar", "groq/compound"];

    /// <summary>Some models search without being asked.</summary>
    public static bool IsSearchModel(string? model) => SearchModels.Any(name => model?.Contains(name, StringComparison.OrdinalIgnoreCase) == true);

    public static RequestOutline Outline(JsonSlice request)
    {
        var usesHostedTool = SearchOptions.Any(name => request[name].HasValue)
            || IsSearchModel(request["model"].String)
            || request["tools"].Items.Any(tool => tool["type"] is { IsString: true } type && !type.Is("function") && !type.Is("custom"));
        var outline = new RequestOutline
        {
            WantsJson = request["response_format"]["type"].StartsWith("json_"),
            SearchesWeb = usesHostedTool,
            Hides = usesHostedTool ? RequestOutline.HostedTool : null,
        };
        foreach (var message in request["messages"].Items.Where(message => !message["role"].Is("assistant")))
        {
            outline.AddContent(message["content"]);
        }

        return outline;
    }
}
