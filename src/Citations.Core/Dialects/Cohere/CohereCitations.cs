using Citations.Core.Answers;
using Citations.Core.Lookups;
using Citations.Core.Requests;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.Cohere;

/// <summary>A citation is a span of one block with several sources. Its offsets can be plain wrong, so its text is what places it.</summary>
internal static class CohereCitations
{
    /// <summary>Returns null for a citation in the thinking or the tool plan. Its sources were consulted, but have no place in the answer.</summary>
    public static Annotation? Read(JsonSlice citation, AnswerPart? part, ExchangeSources sources)
    {
        var json = citation.ToJson();
        var span = new NativeSpan(citation["start"].Int ?? 0, citation["end"].Int ?? -1, Text: citation["text"].String);
        Annotation? annotation = null;
        foreach (var cited in citation["sources"].Items)
        {
            var (type, found) = (cited["type"].NonEmptyString ?? "document", Find(cited, sources));
            if (part is not null && (!citation["type"].HasValue || citation["type"].Is("TEXT_CONTENT")))
            {
                annotation = part.CiteSpan(new(type, found.Source, json) { Check = found.Check }, span);
            }
            else
            {
                sources.Listed.Add(new(found.Source, type, json, Listing.SearchResult));
            }
        }

        return annotation;
    }

    public static void Move(JsonSlice citation, Annotation? annotation, JsonEdit edit)
    {
        if (annotation?.Moved is { } moved)
        {
            edit.ReplaceNumber(citation["start"], moved.Start);
            edit.ReplaceNumber(citation["end"], moved.End);
            annotation.RewriteWords(citation["text"], edit);
        }
    }

    public static JsonFields Write(AddedAnnotation added, int contentIndex)
    {
        var document = new JsonFields().Add("id", added.Id).Add("title", added.Title);
        var source = JsonFields.OfType("document")
            .Add("id", added.Id)
            .Add("document", added.Url is null ? document : document.Add("url", added.Url));
        var span = added.Span();
        return new JsonFields().Add("start", span.Start).Add("end", span.End).Add("text", added.Words)
            .AddList("sources", source)
            .Add("type", "TEXT_CONTENT")
            .Add("content_index", contentIndex);
    }

    /// <summary>Cohere's own repeat their document's text, or at least name one of the request's documents.</summary>
    public static bool IsOurs(JsonSlice citation, JsonSlice request) =>
        citation["sources"].Items.ToList() is [var source]
        && source["document"]["title"].IsString
        && source["document"].Names.All(name => name.Is("id") || name.Is("title") || name.Is("url"))
        && !source["id"].StartsWith("doc:")
        && !request["documents"].Items.Any(document => document["id"].Bytes.SequenceEqual(source["id"].Bytes));

    /// <summary>A tool call's id stands for any number after it, and the last number of <c>doc:0:1</c> is the document's position.</summary>
    private static string NameInRequest(string id, RequestOutline request)
    {
        var call = id[..(id.LastIndexOf(':') + 1)];
        string[] names = [id, call, id.Split(':') is ["doc", _, var position] ? $"doc:{position}" : id];
        return Array.Find(names, request.Named.ContainsKey) ?? id;
    }

    private static Lookup Find(JsonSlice cited, ExchangeSources sources)
    {
        var id = cited["id"].NonEmptyString ?? "";
        var found = sources.Find(NameInRequest(id, sources.Outline));
        if (found.Check is { IsWrong: true } && id.Split(':') is ["doc", _, _, ..])
        {
            found = found with { Check = Check.Unchecked("how Cohere makes an id of this form is not documented") };
        }

        // The response repeats the source, which is all there is to go on when the request was not seen.
        var fields = cited["document"].Or(cited["tool_output"]);
        if (found.Check is { IsWrong: false, Passage: null } check)
        {
            found = found with { Check = check with { Passage = Passage.OfFields(fields) } };
        }

        var echo = Source.DescribedBy(fields);
        var (url, title) = (found.Source.Url ?? echo.Url, found.Source.Title ?? echo.Title);
        return found with { Source = found.Source with { Id = id.Length > 0 ? id : null, Url = url, Title = title } };
    }
}
