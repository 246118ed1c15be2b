using System.Security.Cryptography;
using System.Text;
using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Hosting;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>
/// Undoes, in a turn that comes back, the two kinds of edit that Anthropic would reject: citations that it did not make,
/// and changes to text that a thinking block's signature covers.
/// </summary>
internal static class AnthropicRoundTrip
{
    private const string OurMark = "urn:citations-gateway:";

    /// <summary>
    /// A marker as a citation of Anthropic's kind, marked so that it can be taken out again.
    /// It is always a web result, the one kind that needs no document and that every SDK can parse.
    /// </summary>
    public static JsonFields Write(AddedAnnotation added) => JsonFields.OfType("web_search_result_location")
        .Add("cited_text", added.CitedText ?? "")
        .Add("title", added.Title)
        .Add("url", added.UrlOrUrn)
        .Add("encrypted_index", OurMark + added.Id);

    /// <summary>In a stream the text has left before anyone can know that a thinking block follows, so the original is kept.</summary>
    public static void RememberSignedText(JsonSlice signature, Answer answer, AnswerMemory? memory)
    {
        var edited = signature.Content.IsEmpty ? [] : answer.Parts.Where(part => part.Delivered.IsEdited).ToList();
        if (memory is null || edited.Count == 0)
        {
            return;
        }

        var texts = edited.ConvertAll(part => (Delivered: part.Delivered.Text.Span.ToString(), Original: part.Raw.Span.ToString()));
        memory.SignedTexts.Keep(KeyOf(signature), texts, texts.Sum(text => 2L * (text.Delivered.Length + text.Original.Length)));
    }

    public static void Restore(ReturningRequest request)
    {
        var mayHaveSignedText = request.Memory is { SignedTexts.IsEmpty: false } && request.Mentions("thinking\""u8);
        if (!mayHaveSignedText && !request.Mentions(Encoding.UTF8.GetBytes(OurMark)))
        {
            return;
        }

        foreach (var message in request.ModelTurns("messages"))
        {
            var blocks = message["content"].Items.ToList();
            blocks.ForEach(block => request.Edit.RemoveItems(block, "citations", IsOurs));
            var last = blocks.FindLastIndex(block => SignatureOf(block).IsString);
            var key = last > 0 ? KeyOf(SignatureOf(blocks[last])) : null;
            if (key is not null && request.Memory?.SignedTexts.TryRecall(key, out List<(string, string)>? texts) == true)
            {
                RestoreTexts(blocks[..last], new(texts), request.Edit);
            }
        }
    }

    public static JsonSlice SignatureOf(JsonSlice block) =>
        block["type"].Is("thinking") ? block["signature"] : block["type"].Is("redacted_thinking") ? block["data"] : default;

    private static string KeyOf(JsonSlice signature) =>
        "signature " + Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(signature.String!)));

    private static void RestoreTexts(List<JsonSlice> blocks, Queue<(string Delivered, string Original)> texts, JsonEdit edit)
    {
        foreach (var text in blocks.Select(block => block["text"]))
        {
            if (texts.TryPeek(out var next) && text.String == next.Delivered)
            {
                edit.ReplaceString(text, texts.Dequeue().Original);
            }
        }
    }

    // Stored conversations can also have the mark in a search result's source.
    private static bool IsOurs(JsonSlice citation) => citation["encrypted_index"].Or(citation["source"]).StartsWith(OurMark);
}
