using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>Writes the gateway's citations, and undoes its edits in a turn that comes back.</summary>
internal static class AnthropicRoundTrip
{
    /// <summary>Always a web result, the one kind of citation that needs no document and that every SDK can parse.</summary>
    public static JsonFields Write(AddedAnnotation added) => JsonFields.OfType("web_search_result_location")
        .Add("cited_text", added.CitedText ?? "")
        .Add("title", added.Title)
        .Add("url", added.UrlOrUrn)
        .Add("encrypted_index", ClaudeTurns.OurMark + added.Id);

    public static void Restore(ReturningRequest request)
    {
        foreach (var message in ClaudeTurns.MayHaveEdits(request, "thinking\""u8) ? request.ModelTurns("messages") : [])
        {
            var blocks = message["content"].Items.ToList();
            blocks.ForEach(block => request.Edit.RemoveItems(block, "citations", IsOurs));
            ClaudeTurns.RestoreSignedText(request, blocks.ConvertAll(block => (block["text"], SignatureOf(block))));
        }
    }

    public static JsonSlice SignatureOf(JsonSlice block) =>
        block["type"].Is("thinking") ? block["signature"] : block["type"].Is("redacted_thinking") ? block["data"] : default;

    // Stored conversations can also have the mark in a search result's source.
    private static bool IsOurs(JsonSlice citation) => citation["encrypted_index"].Or(citation["source"]).StartsWith(ClaudeTurns.OurMark);
}
