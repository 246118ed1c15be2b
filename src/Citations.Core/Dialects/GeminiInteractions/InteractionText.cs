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
        _countsFromAnswer |= annotations.HasChildren && FitOnlyTheAnswer(annotations);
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
        var source = json["url"].NonEmptyString is { } url ? new() { Url = url } : Source.Named(json["document_uri"].Or(json["place_id"]).NonEmptyString);
        return source with { Title = json["title"].Or(json["file_name"]).Or(json["name"]).NonEmptyString, FileId = json["media_id"].NonEmptyString };
    }

    /// <summary>Whether offsets count from this text or from the first is not documented, so the text's length decides.</summary>
    private bool FitOnlyTheAnswer(JsonSlice annotations)
    {
        var spans = annotations.Items.Where(json => json["end_index"].Int > 0).ToList();
        return spans.Exists(json => json["end_index"].Int > BytesOf(Part.Raw))
            && spans.TrueForAll(json => json["start_index"].Int >= _bytesBefore.Raw && json["end_index"].Int <= BytesToEnd.Raw);
    }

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
