namespace Citations.Core.Requests;

/// <summary>A request's messages, in any dialect.</summary>
internal static class Turns
{
    /// <summary>A list of them, or what stands for a single one.</summary>
    public static JsonSlice In(JsonSlice request) => request["messages"].Or(request["input"]).Or(request["contents"]).Or(request["prompt"]);

    public static bool IsModels(JsonSlice turn) => turn["role"].Is("assistant") || turn["role"].Is("model") || turn["type"].Is("model_output");

    public static bool IsUsers(JsonSlice turn) =>
        turn["role"].HasValue ? turn["role"].Is("user") : !turn["type"].HasValue || turn["type"].Is("user_input") || turn["type"].Is("text");

    public static bool IsToolResult(JsonSlice part) =>
        part["type"].Is("tool_result")
        || part["type"].Is("function_result")
        || part["functionResponse"].Or(part["function_response"]).Or(part["toolResult"]).HasValue;
}
