using UglyToad.PdfPig.Content;
using UglyToad.PdfPig.Fonts.Standard14Fonts;
using UglyToad.PdfPig.Writer;

namespace Citations.Testing;

/// <summary>Anthropic-style source blocks.</summary>
public static class Documents
{
    public static string Text(string text, string title = "Notes", string? url = null, string more = "") =>
        $$"""{"type":"document","title":{{Wire.Quote(title)}},"source":{"type":"text","media_type":"text/plain","data":{{Wire.Quote(text)}}}{{(url is null ? "" : $",\"url\":\"{url}\"")}}{{more}}}""";

    public static string Content(params string[] blocks) => $$$"""{"type":"document","source":{"type":"content","content":{{{TextBlocks(blocks)}}}}}""";

    public static string SearchResult(string source, params string[] blocks) => $$"""{"type":"search_result","source":"{{source}}","title":"Result","content":{{TextBlocks(blocks)}}}""";

    public static string Pdf(byte[] bytes) => $$$"""{"type":"document","source":{"type":"base64","media_type":"application/pdf","data":"{{{Convert.ToBase64String(bytes)}}}"}}""";

    public static string PageCitation(string quote, int start, int end) =>
        $$"""{"type":"page_location","cited_text":{{Wire.Quote(quote)}},"document_index":0,"start_page_number":{{start}},"end_page_number":{{end}}}""";

    public static string Request(params string[] blocks) => $$"""{"model":"m","messages":[{"role":"user","content":[{{string.Join(',', blocks)}}]}]}""";

    public static byte[] PdfWithPages(params string[] pages)
    {
        using var builder = new PdfDocumentBuilder();
        var font = builder.AddStandard14Font(Standard14Font.Helvetica);
        foreach (var text in pages)
        {
            var page = builder.AddPage(PageSize.A4);
            foreach (var (index, line) in text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Index())
            {
                page.AddText(line, 12, new(50, 780 - 15 * index), font);
            }
        }

        return builder.Build();
    }

    private static string TextBlocks(string[] blocks) => $"[{string.Join(',', blocks.Select(text => $$"""{"type":"text","text":{{Wire.Quote(text)}}}"""))}]";
}
