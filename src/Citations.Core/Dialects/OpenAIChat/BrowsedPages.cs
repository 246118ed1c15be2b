using System.Text.RegularExpressions;
using Citations.Core.Lookups;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.OpenAIChat;

/// <summary>Groq's <c>executed_tools</c>: what gpt-oss's browser found and showed. <c>【5†L12】</c> points at line 12 of the sixth page that it was shown.</summary>
internal static partial class BrowsedPages
{
    [GeneratedRegex(@"\A\s*L0:\s*L1: URL:\s*(?:L2: )?(?<url>https?://\S+)")]
    private static partial Regex Address { get; }

    [GeneratedRegex(@"^L[0-9]+:", RegexOptions.Multiline)]
    private static partial Regex LineLabel { get; }

    public static void Read(JsonSlice tools, ExchangeSources sources)
    {
        // A call comes twice: first as it starts, then with its output.
        foreach (var tool in tools.Items.Where(tool => tool["output"].IsString))
        {
            sources.NoteWebSearch();
            var results = tool["search_results"]["results"].Items.ToList();
            var isSearch = !tool["name"].StartsWith("browser.") || tool["name"].Is("browser.search");
            foreach (var result in results.Where(_ => isSearch))
            {
                var source = Source.DescribedBy(result);
                sources.Listed.Add(new(source, "search_result", result.ToJson(), Listing.SearchResult));
                sources.Listed.Texts.AddSnippet(source, result);
            }

            // A call that failed shows no page, and so takes no number.
            if (tool["name"].StartsWith("browser.") && tool["output"].String is { } page && LineLabel.IsMatch(page))
            {
                var shown = Address.Match(page) is { Success: true } found ? found.Groups["url"].Value : null;
                var url = isSearch ? shown : results.FirstOrDefault()["url"].NonEmptyString ?? shown;
                sources.Listed.AddPage(url, page);
            }
        }
    }
}
