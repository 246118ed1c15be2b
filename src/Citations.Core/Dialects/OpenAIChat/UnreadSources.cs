using System.Buffers;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.OpenAIChat;

/// <summary>Servers keep inventing places for their sources. This finds one by its name, so that it is at least counted.</summary>
internal static class UnreadSources
{
    private const int DeepestLevel = 6;

    private static readonly SearchValues<string> Signs = SearchValues.Create(
        ["citation", "reference", "sources", "search_result", "searchresult", "web_search", "grounding"],
        StringComparison.OrdinalIgnoreCase);
    private static readonly KnownNames ReadAtTheTop = new("citations search_results");
    private static readonly KnownNames ReadOrSomethingElse = new("""
        content annotations executed_tools web_search_citations usage logprobs tool_calls reasoning_details
        content_filter_results prompt_filter_results
        """);

    public static bool AreIn(JsonSlice json, int level = 0)
    {
        foreach (var item in json.Items)
        {
            if (level < DeepestLevel && AreIn(item, level + 1))
            {
                return true;
            }
        }

        foreach (var name in json.Names)
        {
            if (!name.Value.HasChildren || ReadOrSomethingElse.Has(name) || (level == 0 && ReadAtTheTop.Has(name)))
            {
                continue;
            }

            if ((name.Value.IsArray && IsSign(name)) || (level < DeepestLevel && AreIn(name.Value, level + 1)))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsSign(JsonSlice name) => !name.Is("choices") && name.String.AsSpan().ContainsAny(Signs);
}
