using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.GeminiInteractions;

/// <summary>One text of the model's output, and its annotations. Their offsets are UTF-8 bytes, and a start of 0 can be left out.</summary>
/// <param name="context">The exchange.</param>
/// <param name="previous">The text before it.</param>
internal sealed class InteractionText(ReaderContext context, InteractionText? previous)
{
    private readonly (int Raw, int Delivered) _bytesBefore = previous?.BytesToEnd ?? default;
    private bool _countsFromAnswer;

    public AnswerPart Part { get; } = context.Answers.Choice(0).OpenPart();

    private (int Raw, int Delivered) BytesToEnd =>
        (_bytesBefore.Raw + BytesOf(Part.Raw), _bytesBefore.Delivered + BytesOf(Part.Delivered.Text));

    private (int Raw, int Delivered) Origin => _countsFromAnswer ? _bytesBefore : default;

    /// <summary>Reads annotations, or finds them again, and moves their offsets. Returns whether those are final.</summary>
    public bool ReadAnnotations(JsonSlice annotations, JsonEdit edit)
    {
        _countsFromAnswer |= annotations.HasChildren && Misfits(annotations, _bytesBefore.Raw) < Misfits(annotations, origin: 0);
        var areFinal = true;
        foreach (var json in annotations.Items)
        {
            var annotation = Read(json);
            areFinal &= annotation is not { IsPlaced: false };
            if (annotation?.Moved is { } moved)
            {
                edit.ReplaceNumber(json["start_index"], Origin.Delivered + moved.Start);
                edit.ReplaceNumber(json["end_index"], Origin.Delivered + moved.End);
            }
        }

        return areFinal;
    }

    /// <summary>Once the text is closed: the markers that no annotation of the provider's covers, as annotations. Null if there are none.</summary>
    public string? WriteOurs() => Part.AddedAnnotations is { Count: > 0 } ours ? string.Join(',', ours.Select(Write)) : null;

    private static int BytesOf(TextBuffer text) => text.OffsetOf(text.Length, OffsetUnit.Utf8);

    private static Source SourceOf(JsonSlice json)
    {
        // A store's name would make one source of all the files in it.
        var name = json["document_uri"].Or(json["place_id"]).NonEmptyString;
        var isStore = name?.Split('/') is ["fileSearchStores", _] && json["file_name"].IsString;
        var source = json["url"].NonEmptyString is { } url ? new() { Url = url } : Source.Named(isStore ? null : name);
        return source with { Title = json["title"].Or(json["file_name"]).Or(json["name"]).NonEmptyString, FileId = json["media_id"].NonEmptyString };
    }

    /// <summary>How badly the offsets fit, if they count from so many bytes before the text. Where they count from is not documented.</summary>
    private int Misfits(JsonSlice annotations, int origin) => annotations.Items
        .Where(json => json["end_index"].Int > 0)
        .SelectMany(json => new[] { json["start_index"].Int ?? 0, json["end_index"].Int ?? 0 })
        .Sum(offset => MisfitOf(Part.Raw.IndexOf(offset - origin, OffsetUnit.Utf8)));

    private int MisfitOf(int? index)
    {
        const int Impossible = 4, Unlikely = 1;
        return index switch
        {
            null => Impossible,
            { } at when IsInsideWord(at) => Unlikely,
            _ => 0,
        };
    }

    private bool IsInsideWord(int index) =>
        index > 0 && index < Part.Raw.Length && char.IsLetterOrDigit(Part.Raw.Span[index - 1]) && char.IsLetterOrDigit(Part.Raw.Span[index]);

    private JsonFields Write(AddedAnnotation added)
    {
        var span = added.Span(OffsetUnit.Utf8);
        return JsonFields.OfType("url_citation").Add("url", added.UrlOrUrn).Add("title", added.Title)
            .Add("start_index", Origin.Delivered + span.Start)
            .Add("end_index", Origin.Delivered + span.End);
    }

    /// <summary>Null if it has no place in the text.</summary>
    private Annotation? Read(JsonSlice json)
    {
        var (type, source, end) = (json["type"].NonEmptyString ?? "annotation", SourceOf(json), json["end_index"].Int ?? 0);
        var span = end > 0 ? new NativeSpan((json["start_index"].Int ?? 0) - Origin.Raw, end - Origin.Raw, OffsetUnit.Utf8) : null;
        if (source.Key is null)
        {
            if (type.Contains("citation", StringComparison.Ordinal) || json["source"].HasValue)
            {
                context.Report.NoteUnknownCitation();
            }

            return span is null ? null : Annotation.WithoutSource(Part, span);
        }

        if (span is null)
        {
            context.Sources.Listed.Add(new(source, type, json.ToJson(), Listing.Annotation));
            return null;
        }

        // A file citation's source is the piece of the file that was retrieved.
        var quote = new Quote { Text = json["source"].NonEmptyString, StartPage = json["page_number"].Int, EndPage = json["page_number"].Int + 1 };
        return Part.CiteSpan(new(type, source, json.ToJson()) { Quote = quote }, span);
    }
}
