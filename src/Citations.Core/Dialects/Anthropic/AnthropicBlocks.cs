using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Sources;
using Citations.Core.Verification;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>Reads citations, search results and usage, which look the same in a stream and in a plain response.</summary>
internal static class AnthropicBlocks
{
    public static void ReadCitation(JsonSlice citation, AnswerPart part, ReaderContext context)
    {
        if (citation.IsObject)
        {
            var (source, quote) = ReadPointer(citation);
            var found = context.Sources.Find(source, quote);
            var type = citation["type"].NonEmptyString ?? "citation";
            part.CiteBlock(new(type, found.Source, citation.ToJson()) { Quote = quote, Check = found.Check });
        }
    }

    public static (Source Source, Quote Quote) ReadPointer(JsonSlice citation)
    {
        var source = (citation["url"].NonEmptyString is { } url ? new() { Url = url } : Source.Named(citation["source"].NonEmptyString)) with
        {
            Title = citation["document_title"].Or(citation["title"]).NonEmptyString,
            FileId = citation["file_id"].NonEmptyString,
            DocumentIndex = citation["document_index"].Int,
            SearchResultIndex = citation["search_result_index"].Int,
        };
        var quote = new Quote
        {
            Text = citation["cited_text"].String,
            StartChar = citation["start_char_index"].Int,
            EndChar = citation["end_char_index"].Int,
            StartPage = citation["start_page_number"].Int,
            EndPage = citation["end_page_number"].Int,
            StartBlock = citation["start_block_index"].Int,
            EndBlock = citation["end_block_index"].Int,
        };
        return (source, quote);
    }

    public static void ReadUsage(JsonSlice usage, ReaderContext context)
    {
        var (cacheRead, cacheWrite) = (usage["cache_read_input_tokens"].Int, usage["cache_creation_input_tokens"].Int);
        var input = usage["input_tokens"].Int + (cacheRead ?? 0) + (cacheWrite ?? 0);
        context.Report.NoteUsage(new(input, usage["output_tokens"].Int, cacheRead, cacheWrite));
    }

    public static void ReadToolResult(JsonSlice block, ReaderContext context)
    {
        if (block["type"].Is("web_fetch_tool_result") && block["content"]["content"].IsObject)
        {
            // The event's bytes are gone once it has been read.
            var fetched = new JsonIndex().Parse(block["content"].Bytes.ToArray());
            context.Sources.AddFetched(CitableDocument.Fetched(fetched));
            context.Retain(fetched.Bytes.Length);
        }

        if (!block["type"].Is("web_search_tool_result"))
        {
            return;
        }

        context.Sources.NoteWebSearch();
        foreach (var result in block["content"].Items)
        {
            var type = result["type"].NonEmptyString ?? "web_search_result";
            context.Sources.Listed.Add(new(Source.DescribedBy(result), type, result.ToJson(), Listing.SearchResult));
        }
    }
}
