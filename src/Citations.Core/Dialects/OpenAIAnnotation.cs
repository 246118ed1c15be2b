using Citations.Core.Answers;
using Citations.Core.Json;
using Citations.Core.Rewriting;
using Citations.Core.Sources;

namespace Citations.Core.Dialects;

/// <summary>An annotation as both OpenAI dialects write it: flat, or with its fields nested under the name of its type.</summary>
internal readonly struct OpenAIAnnotation
{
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

    /// <summary>Reads it into the transcript. Returns null if it has no position, and so only lists a source.</summary>
    public Annotation? ReadInto(AnswerPart part, Transcript transcript, bool isNumbered = false)
    {
        var source = new Source
        {
            Url = _fields["url"].NonEmptyString,
            FileId = _fields["file_id"].NonEmptyString,
            Title = _fields["title"].Or(_fields["filename"]).NonEmptyString,
        };
        if (source.Url is not null)
        {
            transcript.NoteWebSearch();
        }

        if (source.Key is null)
        {
            return null;
        }

        if (Span is { } span)
        {
            return part.CiteSpan(new(_type, source, _json.ToJson()), span);
        }

        source = isNumbered && transcript.Listed.Find(source) is null ? source with { Number = transcript.Listed.HighestNumber + 1 } : source;
        transcript.Listed.Add(new(source, _type, _json.ToJson(), Listing.Annotation));
        return null;
    }

    /// <summary>Moves its offsets to fit the delivered text.</summary>
    public void Move(AnswerPart part, Annotation? annotation, JsonEdit edit)
    {
        if (annotation is not null && part.Move(annotation) is { } moved)
        {
            edit.ReplaceNumber(_fields["start_index"], moved.Start);
            edit.ReplaceNumber(_fields["end_index"].Or(_fields["index"]), moved.End);
        }
    }

    public static string UrlFields(AddedAnnotation added) =>
        $"\"url\":{JsonText.Quote(added.Url)},\"title\":{JsonText.Quote(added.Title)},\"start_index\":{added.Span().Start},\"end_index\":{added.Span().End}";

    /// <summary>A copy of an annotation's JSON with its offsets moved, for one that could not leave with its own event.</summary>
    public static string Moved(AnswerPart part, Annotation? annotation, string json)
    {
        var bytes = System.Text.Encoding.UTF8.GetBytes(json);
        var edit = new JsonEdit();
        new OpenAIAnnotation(new JsonIndex().Parse(bytes)).Move(part, annotation, edit);
        return System.Text.Encoding.UTF8.GetString(edit.Apply(bytes));
    }
}
