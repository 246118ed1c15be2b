using Citations.Core.Dialects.Shared;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.GeminiInteractions;

/// <summary>Reads a whole interaction: a plain response, or the copy that a stream's last event can have.</summary>
internal static class InteractionSnapshot
{
    /// <summary>Lists the pages and places that a hosted tool's step, or a delta of it, has found. A web search shows none.</summary>
    public static void ReadResults(JsonSlice step, ReaderContext context)
    {
        var results = InteractionsRequest.IsHosted(step["type"]) ? step["result"].Items : default;
        foreach (var found in results.SelectMany(result => result["places"].Items.Append(result)))
        {
            if (found["url"].IsString && (!found["status"].HasValue || found["status"].Is("success")))
            {
                var source = new Source { Url = found["url"].NonEmptyString, Title = found["title"].Or(found["name"]).NonEmptyString };
                context.Sources.Listed.Add(new(source, step["type"].String!, found.ToJson(), Listing.SearchResult));
            }
        }
    }

    /// <summary>Reads the steps as a new answer.</summary>
    /// <param name="steps">The steps.</param>
    /// <param name="context">The exchange.</param>
    /// <param name="edit">Takes the changes.</param>
    /// <param name="textLeavesFirst">Whether it is to come out as its stream did, with annotations too late for the text.</param>
    public static void Read(JsonSlice steps, ReaderContext context, JsonEdit edit, bool textLeavesFirst)
    {
        steps.Items.ToList().ForEach(step => ReadResults(step, context));
        var contents = TextsIn(steps);
        InteractionText? text = null;
        foreach (var content in contents)
        {
            text = new(context, text);
            text.Part.Load(content["text"]);
            if (textLeavesFirst)
            {
                text.Part.Advance();
            }

            // They are read now so that links can go in, and moved once the text is final.
            text.ReadAnnotations(content["annotations"], edit: new());
            text.Part.Close();
            if (content.Start == contents[^1].Start)
            {
                text.Part.Answer.AppendFooter(text.Part);
            }

            text.Part.Send(content["text"], edit);
            Annotate(content, text, edit);
        }
    }

    /// <summary>Makes the steps agree with the texts that were streamed.</summary>
    public static void Repeat(JsonSlice steps, List<InteractionText> streamed, ReaderContext context, JsonEdit edit)
    {
        var pairs = TextsIn(steps).Zip(streamed).ToList();
        if (pairs.Count != TextsIn(steps).Count || !pairs.TrueForAll(pair => pair.Second.Part.Raw.Span.SequenceEqual(pair.First["text"].String)))
        {
            context.ReadDetached(detached => Read(steps, detached, edit, textLeavesFirst: true));
            return;
        }

        foreach (var (content, text) in pairs)
        {
            text.Part.TryRewriteCopy(content["text"], edit);
            Annotate(content, text, edit);
        }
    }

    /// <summary>A fetched interaction can have its input among its steps.</summary>
    public static List<JsonSlice> TextsIn(JsonSlice steps) =>
    [
        .. steps.Items.Where(step => step["type"].Is("model_output"))
            .SelectMany(step => step["content"].Items)
            .Where(content => content["type"].Is("text") && !content["text"].Content.IsEmpty),
    ];

    private static void Annotate(JsonSlice content, InteractionText text, JsonEdit edit)
    {
        text.ReadAnnotations(content["annotations"], edit);
        if (text.WriteOurs() is { } ours)
        {
            edit.AddItems(content, "annotations", ours);
        }
    }
}
