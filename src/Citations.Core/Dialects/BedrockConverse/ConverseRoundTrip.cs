using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;

namespace Citations.Core.Dialects.BedrockConverse;

/// <summary>Writes the gateway's citations, and undoes its edits in a turn that comes back.</summary>
internal static class ConverseRoundTrip
{
    /// <summary>Always a web location, the one kind that needs no document.</summary>
    public static JsonFields Write(AddedAnnotation added)
    {
        var web = new JsonFields().Add("url", added.UrlOrUrn);
        return new JsonFields()
            .Add("title", added.Title)
            .Add("source", ClaudeTurns.OurMark + added.Id)
            .AddList("sourceContent", added.CitedText is { } quote ? [new JsonFields().Add("text", quote)] : [])
            .Add("location", new JsonFields().Add("web", added.Url is null ? web : web.Add("domain", new Uri(added.Url).Host)));
    }

    public static void Restore(ReturningRequest request)
    {
        foreach (var message in ClaudeTurns.MayHaveEdits(request, "reasoningContent\""u8) ? request.ModelTurns("messages") : [])
        {
            var blocks = message["content"].Items.ToList();
            request.Edit.RemoveItems(message, "content", block => HasOnlyOurs(block) && !TextOf(block).HasValue, isRequired: true);
            blocks.ForEach(block => RemoveOurs(block, request.Edit));
            ClaudeTurns.RestoreSignedText(request, blocks.ConvertAll(block => (TextOf(block), SignatureOf(block))));
        }
    }

    /// <summary>For a block, or a delta of one.</summary>
    public static JsonSlice SignatureOf(JsonSlice block)
    {
        var reasoning = block["reasoningContent"];
        return reasoning["reasoningText"]["signature"].Or(reasoning["signature"]).Or(reasoning["redactedContent"]);
    }

    private static JsonSlice TextOf(JsonSlice block) => block["text"].Or(block["citationsContent"]["content"].Items.FirstOrDefault()["text"]);

    private static bool IsOurs(JsonSlice citation) => citation["source"].StartsWith(ClaudeTurns.OurMark);

    private static bool HasOnlyOurs(JsonSlice block) =>
        block["citationsContent"]["citations"] is { HasChildren: true } citations && citations.Items.All(IsOurs);

    /// <summary>A client that gathers a stream makes a cited block of a text that was given citations. Without them it is plain again.</summary>
    private static void RemoveOurs(JsonSlice block, JsonEdit edit)
    {
        var cited = block["citationsContent"];
        if (HasOnlyOurs(block) && cited["content"].Items.ToList() is [var only])
        {
            edit.Unwrap(block, only);
        }
        else
        {
            edit.RemoveItems(cited, "citations", IsOurs);
        }
    }
}
