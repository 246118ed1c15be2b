using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.BedrockKnowledgeBase;

/// <summary>A citation is a span of the answer, and the whole passages that were retrieved for it.</summary>
/// <param name="context">The exchange.</param>
/// <param name="part">The answer's text.</param>
internal sealed class KnowledgeBaseCitations(ReaderContext context, AnswerPart part)
{
    /// <summary>Reads one into the text, or finds it again.</summary>
    public Annotation Read(JsonSlice citation, bool isStreamed)
    {
        var cited = citation["generatedResponsePart"]["textResponsePart"];

        // Without an end the offsets fit nothing, which leaves its own words to place it.
        var end = cited["span"]["end"].Int + PastEnd(cited, isStreamed) ?? -1;
        var span = new NativeSpan(cited["span"]["start"].Int ?? 0, end, Text: cited["text"].String);
        var annotations = citation["retrievedReferences"].Items.Select(reference => part.CiteSpan(ReadReference(reference), span)).ToList();
        return annotations.FirstOrDefault() ?? Annotation.WithoutSource(part, span);
    }

    /// <summary>Moves its offsets by the rule that they came with.</summary>
    public static void Move(JsonSlice citation, Annotation annotation, JsonEdit edit)
    {
        var cited = citation["generatedResponsePart"]["textResponsePart"];
        if (annotation.Moved is { } moved)
        {
            var pastEnd = annotation.Span.End - (cited["span"]["end"].Int ?? 0);
            edit.ReplaceNumber(cited["span"]["start"], moved.Start);
            edit.ReplaceNumber(cited["span"]["end"], Math.Max(moved.Start, moved.End - pastEnd));
            annotation.RewriteWords(cited["text"], edit);
        }
    }

    public static JsonFields Write(AddedAnnotation added, bool isStreamed)
    {
        var range = added.Span();
        var span = new JsonFields().Add("start", range.Start).Add("end", isStreamed ? range.End : Math.Max(range.Start, range.End - 1));
        var cited = new JsonFields().Add("textResponsePart", new JsonFields().Add("span", span).Add("text", added.Words));
        var location = added.Url is null
            ? JsonFields.OfType("CUSTOM").Add("customDocumentLocation", new JsonFields().Add("id", added.Id))
            : JsonFields.OfType("WEB").Add("webLocation", new JsonFields().Add("url", added.Url));
        var reference = new JsonFields()
            .Add("content", new JsonFields().Add("text", added.CitedText ?? ""))
            .Add("location", location)
            .Add("metadata", new JsonFields().Add("title", added.Title));
        return new JsonFields().Add("generatedResponsePart", cited).AddList("retrievedReferences", reference);
    }

    /// <summary>A plain response's end is the last character, and a stream's the one after it. The length of the words can say otherwise.</summary>
    private static int PastEnd(JsonSlice cited, bool isStreamed)
    {
        var (words, length) = (cited["text"].String ?? "", cited["span"]["end"].Int - cited["span"]["start"].Int);
        bool Fits(int pastEnd) => length + pastEnd == words.Length || length + pastEnd == words.EnumerateRunes().Count();
        var (usual, other) = isStreamed ? (0, 1) : (1, 0);
        return Fits(other) && !Fits(usual) ? other : usual;
    }

    /// <summary>A passage is text, a table's row, or what was said or seen in a recording.</summary>
    private static string? TextOf(JsonSlice content) => content["row"].HasChildren
        ? string.Join('\n', content["row"].Items.Select(column => $"{column["columnName"].String}: {column["columnValue"].String}"))
        : content["text"].Or(content["audio"]["transcription"]).Or(content["video"]["summary"]).NonEmptyString;

    private static Source SourceOf(JsonSlice reference)
    {
        var (place, metadata) = (reference["location"].Names.FirstOrDefault(name => name.Value.IsObject).Value, reference["metadata"]);
        var name = place["url"].Or(place["uri"]).Or(place["id"]).Or(place["query"]).Or(metadata["x-amz-bedrock-kb-source-uri"]).NonEmptyString;
        var file = name?.StartsWith("s3://", StringComparison.Ordinal) == true ? name[(name.LastIndexOf('/') + 1)..] : null;
        var title = metadata["x-amz-bedrock-kb-title"].Or(metadata["title"]).NonEmptyString ?? file;
        return Source.Named(name ?? "retrieved") with { Title = title is "" ? null : title };
    }

    private NativeCitation ReadReference(JsonSlice reference)
    {
        const string Type = "retrieved_reference";
        var (source, text, json) = (SourceOf(reference), TextOf(reference["content"]), reference.ToJson());
        context.Sources.Listed.Add(new(source, Type, json, Listing.SearchResult));
        context.Sources.Listed.Texts.Add(source, text);

        // Of a picture or a recording, the model had more than these words.
        var passage = Passage.Of(text, source.Title);
        var isAllText = reference["content"].Names.All(name => name.Is("text") || name.Is("row") || name.Is("type"));
        return new(Type, source, json)
        {
            Quote = new() { Text = text },
            Check = Check.Resolved with { Passage = isAllText || passage is null ? passage : passage with { Doubt = Passage.CutShort } },
        };
    }
}
