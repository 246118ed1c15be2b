using Citations.Core.Lookups;

namespace Citations.Core.Reporting;

/// <summary>Finds what the user last asked.</summary>
internal static class Question
{
    private const int LongestEnd = 4_000;

    /// <summary>An application sends messages in the user's name too: sources, tools' results and reminders.</summary>
    public static string? In(JsonSlice request, RequestSources sources)
    {
        var all = request["messages"].Or(request["input"]).Or(request["contents"]).Or(request["prompt"]);
        List<JsonSlice> turns = all.IsArray ? [.. all.Items] : [all];
        string? likeliest = null;
        foreach (var (index, turn) in turns.Index().Reverse().Where(turn => IsUsers(turn.Item)))
        {
            var texts = TextsOf(turn).Select(text => SourceCuts.Around(text, sources)).ToList();
            var asked = PromptTemplate.AskedIn(texts);
            var followsAnswer = index > 0 && IsModels(turns[index - 1]);
            likeliest = asked.Length > 0 ? asked : likeliest;

            // A picture by itself is a question without words, and the one before it has been answered.
            var isOwn = asked.Length > 0 ? followsAnswer || !PromptTemplate.MayBeAside(texts, asked) : followsAnswer && texts.Count == 0;
            if (isOwn)
            {
                break;
            }
        }

        return likeliest is null ? null : Surrogates.Mend(Shorten(likeliest));
    }

    private static bool IsModels(JsonSlice turn) => turn["role"].Is("assistant") || turn["role"].Is("model");

    private static bool IsUsers(JsonSlice turn)
    {
        var hasNoRole = !turn["role"].HasValue && !turn["type"].HasValue;
        var carriesResults = PartsOf(turn).Exists(IsToolResult) && !TextsOf(turn).Any();
        return (turn["role"].Is("user") || hasNoRole) && !carriesResults;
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
