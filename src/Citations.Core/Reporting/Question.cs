using Citations.Core.Lookups;

namespace Citations.Core.Reporting;

/// <summary>Finds what the user last asked.</summary>
internal static class Question
{
    private const int LongestEnd = 4_000;

    /// <summary>Sources can come in a message after the question's, but what was answered before is never this turn's.</summary>
    public static string? In(JsonSlice request, RequestSources sources)
    {
        var turns = request["messages"].Or(request["input"]).Or(request["contents"]).Or(request["prompt"]);
        return (turns.IsArray ? turns.Items.Reverse() : [turns])
            .SkipWhile(turn => !IsUsers(turn))
            .TakeWhile(turn => !turn["role"].Is("assistant") && !turn["role"].Is("model"))
            .Where(IsUsers)
            .Select(turn => PromptTemplate.AskedIn([.. TextsOf(turn).Select(text => SourceCuts.Around(text, sources))]))
            .Select(asked => Surrogates.Mend(Shorten(asked)))
            .FirstOrDefault(asked => asked.Length > 0);
    }

    private static bool IsUsers(JsonSlice turn)
    {
        var hasNoRole = !turn["role"].HasValue && !turn["type"].HasValue;
        return (turn["role"].Is("user") || hasNoRole) && !PartsOf(turn).TrueForAll(IsToolResult);
    }

    private static bool IsToolResult(JsonSlice part) =>
        part["type"].Is("tool_result") || part["functionResponse"].Or(part["function_response"]).HasValue;

    private static List<JsonSlice> PartsOf(JsonSlice turn)
    {
        var content = turn["content"].Or(turn["parts"]).Or(turn);
        return content.IsArray ? [.. content.Items] : [content];
    }

    private static IEnumerable<JsonSlice> TextsOf(JsonSlice turn) =>
        PartsOf(turn).Select(part => part["text"].Or(part)).Where(text => text.IsString);

    private static string Shorten(string text) =>
        text.Length <= 2 * LongestEnd ? text : text[..LongestEnd] + PromptTemplate.Gap + text[^LongestEnd..];
}
