using Citations.Core.Lookups;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.OpenAIChat;

/// <summary>Reads the top-level lists whose positions are the numbers in <c>[1]</c>.</summary>
internal sealed class ChatSourceLists(ExchangeSources sources)
{
    private byte[] _lastCitations = [];
    private byte[] _lastResults = [];

    public void Read(JsonSlice response)
    {
        var citations = response["citations"];
        var results = response["search_results"].Or(response["venice_parameters"]["web_search_citations"]);
        if (IsNew(citations, ref _lastCitations))
        {
            Add(citations, "citation", isNumbered: true);
        }

        if (IsNew(results, ref _lastResults))
        {
            Add(results, "search_result", isNumbered: _lastCitations.Length == 0);
        }
    }

    // Perplexity repeats both lists in every chunk.
    private static bool IsNew(JsonSlice list, ref byte[] last)
    {
        if (!list.IsArray || !list.HasChildren || list.Bytes.SequenceEqual(last))
        {
            return false;
        }

        last = list.Bytes.ToArray();
        return true;
    }

    private void Add(JsonSlice list, string type, bool isNumbered)
    {
        sources.NoteWebSearch();
        foreach (var (index, entry) in list.Items.Index())
        {
            var source = new Source
            {
                Url = (entry.IsString ? entry : entry["url"]).NonEmptyString,
                Title = entry["title"].NonEmptyString,
                Number = isNumbered ? index + 1 : null,
            };
            sources.Listed.Add(new(source, type, entry.IsObject ? entry.ToJson() : null, Listing.SourceList));
            sources.Listed.Texts.AddSnippet(source, entry);
        }
    }
}
