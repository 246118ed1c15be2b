using System.Security.Cryptography;
using System.Text;
using Citations.Core.Answers;
using Citations.Core.Hosting;

namespace Citations.Core.Dialects.Shared;

/// <summary>
/// What Claude rejects in a turn that comes back, through whichever API: a blank text block, a citation that it did not make,
/// and a change to text that a thinking block's signature covers.
/// </summary>
internal static class ClaudeTurns
{
    /// <summary>Starts a field of each citation that the gateway adds, so that it can be taken out again.</summary>
    public const string OurMark = "urn:citations-gateway:";

    private const string ZeroWidthSpace = "\u200b";

    public static void CloseBlock(AnswerPart part)
    {
        part.Close();
        if (part.Delivered.IsEdited && part.Delivered.Text.Span.IsWhiteSpace())
        {
            part.Delivered.AddAtEnd(ZeroWidthSpace);
        }
    }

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

    /// <summary>A cheap test, given how the dialect's name for a thinking block ends.</summary>
    public static bool MayHaveEdits(ReturningRequest request, ReadOnlySpan<byte> thinking) =>
        (request.Memory is { SignedTexts.IsEmpty: false } && request.Mentions(thinking)) || request.Mentions(Encoding.UTF8.GetBytes(OurMark));

    /// <param name="request">The request.</param>
    /// <param name="blocks">For each block of one of its turns, the text or the signature that it has.</param>
    public static void RestoreSignedText(ReturningRequest request, List<(JsonSlice Text, JsonSlice Signature)> blocks)
    {
        var last = blocks.FindLastIndex(block => block.Signature.IsString);
        var memory = last > 0 ? request.Memory?.SignedTexts : null;
        if (memory is null || !memory.TryRecall(KeyOf(blocks[last].Signature), out List<(string, string)>? kept))
        {
            return;
        }

        var texts = new Queue<(string Delivered, string Original)>(kept);
        foreach (var (text, _) in blocks[..last])
        {
            if (texts.TryPeek(out var next) && text.String == next.Delivered)
            {
                request.Edit.ReplaceString(text, texts.Dequeue().Original);
            }
        }
    }

    private static string KeyOf(JsonSlice signature) =>
        "signature " + Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(signature.String!)));
}
