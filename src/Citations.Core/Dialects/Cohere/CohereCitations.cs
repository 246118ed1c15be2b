using Citations.Core.Answers;
using Citations.Core.Json;
using Citations.Core.Rewriting;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.Cohere;

/// <summary>A citation is a span of one block with several sources. Its offsets can be plain wrong, so its text is what places it.</summary>
internal static class CohereCitations
{
    /// <summary>Returns null for a citation in the thinking or the tool plan. Its sources were consulted, but have no place in the answer.</summary>
    public static Annotation? Read(JsonSlice citation, AnswerPart? part, Transcript transcript)
    {
        var (json, span) = (citation.ToJson(), new NativeSpan(citation["start"].Int ?? 0, citation["end"].Int ?? -1, Text: citation["text"].String));
        Annotation? annotation = null;
        foreach (var cited in citation["sources"].Items)
        {
            var (type, found) = (cited["type"].NonEmptyString ?? "document", Find(cited, transcript));
            if (part is not null && (!citation["type"].HasValue || citation["type"].Is("TEXT_CONTENT")))
            {
                annotation = part.CiteSpan(new(type, found.Source, json) { Check = found.Check }, span);
            }
            else
            {
                transcript.Listed.Add(new(found.Source, type, json, Listing.SearchResult));
            }
        }

        return annotation;
    }

    public static void Move(JsonSlice citation, AnswerPart? part, Annotation? annotation, JsonEdit edit)
    {
        if (annotation is not null && part?.Move(annotation) is { } moved)
        {
            edit.ReplaceNumber(citation["start"], moved.Start);
            edit.ReplaceNumber(citation["end"], moved.End);
            part.RewriteWords(annotation, citation["text"], edit);
        }
    }

    public static string Write(AddedAnnotation added, int contentIndex)
    {
        var (span, id, url) = (added.Span(), JsonText.Quote(added.Id), added.Url is null ? "" : $",\"url\":{JsonText.Quote(added.Url)}");
        var source = $$$"""{"type":"document","id":{{{id}}},"document":{"id":{{{id}}},"title":{{{JsonText.Quote(added.Title)}}}{{{url}}}}}""";
        return $$"""{"start":{{span.Start}},"end":{{span.End}},"text":{{JsonText.Quote(added.Words)}},"sources":[{{source}}],"type":"TEXT_CONTENT","content_index":{{contentIndex}}}""";
    }

    private static Lookup Find(JsonSlice cited, Transcript transcript)
    {
        var id = cited["id"].NonEmptyString ?? "";
        var call = id[..(id.LastIndexOf(':') + 1)];
        var found = transcript.Lookup.Find(!transcript.Outline.Named.ContainsKey(id) && transcript.Outline.Named.ContainsKey(call) ? call : id);

        // The response repeats the source, which is all there is to go on when the request was not seen.
        var echo = Source.DescribedBy(cited["document"].Or(cited["tool_output"]));
        return found with { Source = found.Source with { Id = id.Length > 0 ? id : null, Url = found.Source.Url ?? echo.Url, Title = found.Source.Title ?? echo.Title } };
    }
}
