using Citations.Core.Lookups;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>Reads output items: which parts are text, and the sources that hosted tools report.</summary>
internal static class ResponsesItems
{
    public static bool IsOutputText(JsonSlice part) => part["type"].Is("output_text");

    public static void ReadToolCall(JsonSlice item, ExchangeSources sources)
    {
        var type = item["type"];
        if (type.Is("web_search_call") || type.Is("x_search_call"))
        {
            sources.NoteWebSearch();
            var action = item["action"];
            foreach (var result in action["sources"].Items.Concat(item["results"].Items).Append(action))
            {
                Add(new() { Url = result["url"].NonEmptyString }, "web_search_result", result, sources);
            }
        }
        else if (type.Is("file_search_call"))
        {
            foreach (var result in item["results"].Items)
            {
                Add(new() { FileId = result["file_id"].NonEmptyString }, "file_search_result", result, sources);
            }
        }
        else if (type.Is("search_results"))
        {
            ReadNumberedResults(item, sources);
        }
    }

    /// <summary>Perplexity's results, whose ids are the numbers in <c>[1]</c>.</summary>
    public static void ReadNumberedResults(JsonSlice owner, ExchangeSources sources)
    {
        foreach (var result in owner["results"].Items)
        {
            Add(new() { Url = result["url"].NonEmptyString, Number = result["id"].Int }, "search_result", result, sources);
        }
    }

    private static void Add(Source source, string type, JsonSlice result, ExchangeSources sources)
    {
        if (source.Key is null)
        {
            return;
        }

        source = source with { Title = result["title"].Or(result["filename"]).NonEmptyString };
        sources.Listed.Add(new(source, type, result.ToJson(), Listing.SearchResult));
        if (source.FileId is null)
        {
            sources.Listed.Texts.AddSnippet(source, result);
        }
        else
        {
            sources.Listed.Texts.Add(source, result["text"].String, sources.MayHaveReadEarlier(source) ? Passage.MayBeAnother : null);
        }
    }
}
