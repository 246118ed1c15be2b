using System.Text;
using Citations.Core.Answers;
using Citations.Core.Lookups;
using Citations.Core.Requests;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.Shared;

/// <summary>An annotation as both OpenAI dialects write it: flat, or with its fields nested under the name of its type.</summary>
internal readonly struct OpenAIAnnotation
{
    private static readonly KnownNames OurFields = new("type url title start_index end_index");
    private static readonly string[] ProviderFilePrefixes = ["file-", "file_", "assistant-"];

    private readonly JsonSlice _json;
    private readonly JsonSlice _fields;
    private readonly string _type;

    public OpenAIAnnotation(JsonSlice json)
    {
        _json = json;
        _type = json["type"].NonEmptyString ?? "annotation";
        _fields = json[_type] is { IsObject: true } nested ? nested : json;
    }

    // A span of 0 to 0 is how providers write "no position". A file_path's index counts files, not characters.
    private NativeSpan? Span => (_fields["start_index"].Int, _fields["end_index"].Int, _fields["index"].Int) switch
    {
        (0, 0, _) => null,
        ({ } start, { } end, _) => new(start, end),
        (_, _, { } point) when _type == "file_citation" => new(point, point),
        _ => null,
    };

    /// <summary>Reads a list of them into a part.</summary>
    public static List<(OpenAIAnnotation Json, Annotation? Annotation)> ReadAll(
        JsonSlice list, AnswerPart part, ReaderContext context, bool isNumbered = false) =>
        [.. list.Items.Select(item => new OpenAIAnnotation(item)).Select(json => (json, json.ReadInto(part, context, isNumbered)))];

    /// <summary>Reads it into a part. Returns null if it has no position, and so only lists a source.</summary>
    public Annotation? ReadInto(AnswerPart part, ReaderContext context, bool isNumbered = false)
    {
        var sources = context.Sources;
        var (source, check) = Find(sources);
        if (source.Url is not null)
        {
            sources.NoteWebSearch();
        }

        if (source.Key is null)
        {
            if (Span is not null || _type.Contains("citation", StringComparison.Ordinal))
            {
                context.Report.NoteUnknownCitation();
            }

            return null;
        }

        sources.Listed.Texts.AddSnippet(source, _fields);
        if (Span is { } span)
        {
            return part.CiteSpan(new(_type, source, _json.ToJson()) { Check = check }, span);
        }

        var takesNumber = isNumbered && sources.Listed.Find(source) is null;
        source = takesNumber ? source with { Number = sources.Listed.HighestNumber + 1 } : source;
        sources.Listed.Add(new(source, _type, _json.ToJson(), Listing.Annotation));
        return null;
    }

    /// <summary>Moves its offsets to fit the delivered text.</summary>
    public void Move(Annotation? annotation, JsonEdit edit)
    {
        if (annotation?.Moved is { } moved)
        {
            edit.ReplaceNumber(_fields["start_index"], moved.Start);
            edit.ReplaceNumber(_fields["end_index"].Or(_fields["index"]), moved.End);
        }
    }

    /// <summary>
    /// Whether <c>annotate</c> may have written it. Typed SDKs drop any mark that ours could carry, so they go by their fields.
    /// A provider's own that looks the same is no loss: none needs a bare link back.
    /// </summary>
    public static bool MayBeOurs(JsonSlice json)
    {
        var annotation = new OpenAIAnnotation(json);
        return annotation._type switch
        {
            "url_citation" => annotation._fields.Names.All(name => OurFields.Has(name) || !name.Value.HasValue),
            "file_citation" => !Array.Exists(ProviderFilePrefixes, annotation._fields["file_id"].StartsWith),
            _ => false,
        };
    }

    public static JsonFields WithUrl(JsonFields fields, AddedAnnotation added)
    {
        var span = added.Span();
        return fields.Add("url", added.UrlOrUrn).Add("title", added.Title).Add("start_index", span.Start).Add("end_index", span.End);
    }

    /// <summary>A copy of an annotation's JSON with its offsets moved, for one that could not leave with its own event.</summary>
    public static string Moved(Annotation? annotation, string json)
    {
        var bytes = Encoding.UTF8.GetBytes(json);
        var edit = new JsonEdit();
        new OpenAIAnnotation(new JsonIndex().Parse(bytes)).Move(annotation, edit);
        return Encoding.UTF8.GetString(edit.Apply(bytes));
    }

    /// <summary>Groq's point into the request. The others describe their source themselves.</summary>
    private (Source Source, Check? Check) Find(ExchangeSources sources)
    {
        if (_fields["document_id"].NonEmptyString is { } document)
        {
            var found = sources.Find(document);
            return (found.Source, found.Check);
        }

        if (_fields["tool_call_id"].NonEmptyString is { } call)
        {
            return (new() { Id = call }, sources.Outline.ToolCalls.Contains(call) ? Check.Resolved : null);
        }

        var source = new Source
        {
            Url = _fields["url"].NonEmptyString,
            FileId = _fields["file_id"].NonEmptyString,
            Title = _fields["title"].Or(_fields["filename"]).NonEmptyString,
        };
        return (source, null);
    }
}
