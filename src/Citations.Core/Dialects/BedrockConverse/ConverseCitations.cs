using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.BedrockConverse;

/// <summary>Reads a citation, which looks the same in a stream and in a plain response. Its ranges count as Anthropic's do.</summary>
internal static class ConverseCitations
{
    /// <summary>Null, and counted, if nothing in it names a source.</summary>
    public static NativeCitation? Read(JsonSlice citation, ReaderContext context)
    {
        var location = citation["location"];
        var (characters, pages) = (location["documentChar"], location["documentPage"]);
        var blocks = location["documentChunk"].Or(location["searchResultLocation"]);
        var named = location["web"]["url"].NonEmptyString is { } url ? new() { Url = url } : Source.Named(citation["source"].NonEmptyString);
        var source = named with
        {
            Title = citation["title"].NonEmptyString,
            DocumentIndex = characters.Or(pages).Or(blocks)["documentIndex"].Int,
            SearchResultIndex = blocks["searchResultIndex"].Int,
        };
        if (source.Key is null)
        {
            context.Report.NoteUnknownCitation();
            return null;
        }

        var quoted = citation["sourceContent"].Items.Select(piece => piece["text"].String).OfType<string>().ToList();
        var quote = new Quote
        {
            Text = quoted.Count > 0 ? string.Join(blocks.HasValue ? "\n" : "", quoted) : null,
            StartChar = characters["start"].Int,
            EndChar = characters["end"].Int,
            StartPage = pages["start"].Int,
            EndPage = pages["end"].Int,
            StartBlock = blocks["start"].Int,
            EndBlock = blocks["end"].Int,
        };
        var found = context.Sources.Find(source, quote);
        var type = location.Names.FirstOrDefault(name => name.Value.HasValue).NonEmptyString ?? "citation";
        return new(type, found.Source, citation.ToJson()) { Quote = quote, Check = found.Check };
    }

    /// <summary>Nova puts a web citation after the words that it supports, as another model would put a marker.</summary>
    public static bool IsPoint(NativeCitation citation) => citation is { Type: "web", Quote.Text: null };
}
