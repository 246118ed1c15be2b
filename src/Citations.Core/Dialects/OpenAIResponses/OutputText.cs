using System.Globalization;
using System.Text;
using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>One <c>output_text</c> content part: its deltas, its annotations, and the snapshots that repeat both.</summary>
internal sealed class OutputText(ReaderContext context, TextAddress address)
{
    private const string TextDelta = "response.output_text.delta";
    private const string AnnotationAdded = "response.output_text.annotation.added";

    private readonly Queue<(byte[] Event, Annotation? Annotation)> _withheld = [];
    private List<AddedAnnotation> _added = [];
    private int _annotationsBeforeOurs;

    public AnswerPart Part { get; } = context.Answers.Choice(0).OpenPart();

    /// <summary>Whether a plain response is to come out as its stream did, with annotations too late for the text.</summary>
    public bool TextLeavesFirst { get; init; }

    public (int? Output, int? Content) Indexes { get; } = address.Indexes;

    public string? ItemId { get; } = address.ItemId.String;

    public bool WasStreamed { get; private set; }

    public void ReadDelta(JsonSlice text, EventWriter events)
    {
        WasStreamed = true;
        Part.Append(text);
        Part.Send(text, events.Edit);
    }

    public void ReadAnnotation(JsonSlice data, EventWriter events)
    {
        var json = new OpenAIAnnotation(data["annotation"]);
        var annotation = json.ReadInto(Part, context);
        _annotationsBeforeOurs += Part.IsClosed ? 0 : 1;
        if (context.Options.IsRewriting && (annotation is { IsPlaced: false } || _withheld.Count > 0))
        {
            // Its offsets cannot be moved until its text has come, and the SDK needs annotations in order.
            events.Withhold();
            _withheld.Enqueue((Encoding.UTF8.GetBytes(data.ToJson()), annotation));
            context.Retain(data.Bytes.Length);
        }
        else
        {
            json.Move(annotation, events.Edit);
            events.Edit.ReplaceNumber(data["annotation_index"], (data["annotation_index"].Int ?? 0) + _added.Count);
        }
    }

    /// <summary>Takes what a copy of the whole text adds, and changes nothing in it. The first one ends the part.</summary>
    /// <param name="snapshot">An object with <c>text</c>, and perhaps <c>annotations</c>.</param>
    /// <param name="events">The stream, or null in a plain response.</param>
    /// <param name="sequenceNumber">The number of the snapshot's event.</param>
    public List<(OpenAIAnnotation Json, Annotation? Annotation)> Learn(JsonSlice snapshot, EventWriter? events, int? sequenceNumber)
    {
        var wasOpen = !Part.IsClosed;
        if (wasOpen && snapshot["text"].String is { } text)
        {
            Part.LoadRest(text);
            if (TextLeavesFirst)
            {
                Part.Advance();
            }
        }

        var annotations = OpenAIAnnotation.ReadAll(snapshot["annotations"], Part, context);
        if (wasOpen)
        {
            Close(events, sequenceNumber);
        }

        return annotations;
    }

    /// <summary>Reads a copy of the whole text, and makes it agree with what was delivered.</summary>
    public void ReadSnapshot(JsonSlice snapshot, JsonEdit edit, EventWriter? events, int? sequenceNumber, bool endsAnswer = false)
    {
        var hasLeft = Part.IsClosed;
        var annotations = Learn(snapshot, events, sequenceNumber);
        if (endsAnswer && !hasLeft)
        {
            SendFooter(events, sequenceNumber);
        }

        if (!Part.TryRewriteCopy(snapshot["text"], edit))
        {
            RewriteDetached(snapshot, edit, context);
            return;
        }

        annotations.ForEach(pair => pair.Json.Move(pair.Annotation, edit));
        if (_added.FindAll(added => added.Citation.Native is null) is { Count: > 0 } uncovered && snapshot["type"].Is("output_text"))
        {
            edit.AddItems(snapshot, "annotations", string.Join(',', uncovered.Select(Write)));
        }
    }

    /// <summary>For a copy that is not of the text that was streamed.</summary>
    public static void RewriteDetached(JsonSlice snapshot, JsonEdit edit, ReaderContext context) =>
        context.ReadDetached(detached =>
            new OutputText(detached, address: default).ReadSnapshot(snapshot, edit, events: null, sequenceNumber: null));

    public void SendFooter(EventWriter? events, int? sequenceNumber)
    {
        Part.Answer.AppendFooter(Part);
        SendUnsent(events, sequenceNumber);
    }

    /// <summary>Ends the part, and sends what it still holds. The new events borrow a sequence number, because the upstream's must stay as they are.</summary>
    public void Close(EventWriter? events, int? sequenceNumber)
    {
        Part.Close();
        SendUnsent(events, sequenceNumber);
        _added = Part.AddedAnnotations;
        if (events is null)
        {
            return;
        }

        ReleaseAnnotations(events, sequenceNumber);
        foreach (var (index, added) in _added.Index().Where(_ => !ClientHas(sequenceNumber)))
        {
            var data = NewEvent(AnnotationAdded, sequenceNumber).Add("annotation_index", _annotationsBeforeOurs + index);
            events.Insert(AnnotationAdded, data.Add("annotation", Write(added)));
        }
    }

    private static JsonFields Write(AddedAnnotation added) => added.Url is null
        ? JsonFields.OfType("file_citation").Add("file_id", added.Id).Add("filename", added.Title).Add("index", added.Span().End)
        : OpenAIAnnotation.WithUrl(JsonFields.OfType("url_citation"), added);

    /// <summary>Whether the client of a resumed stream got this event the first time.</summary>
    private bool ClientHas(int? sequenceNumber) => sequenceNumber <= context.Info.Retrieval?.ResumesAfter;

    private void SendUnsent(EventWriter? events, int? sequenceNumber)
    {
        if (Part.TakeUnsentJson() is { } text && WasStreamed && !ClientHas(sequenceNumber))
        {
            events?.Insert(TextDelta, NewEvent(TextDelta, sequenceNumber).AddJson("delta", text).AddList("logprobs"));
        }
    }

    private JsonFields NewEvent(string type, int? sequenceNumber) => JsonFields.OfType(type)
        .AddJson("sequence_number", sequenceNumber?.ToString(CultureInfo.InvariantCulture))
        .AddJson("item_id", ItemId is null ? null : JsonText.Quote(ItemId))
        .Add("output_index", Indexes.Output ?? 0)
        .Add("content_index", Indexes.Content ?? 0);

    private void ReleaseAnnotations(EventWriter events, int? sequenceNumber)
    {
        while (_withheld.TryDequeue(out var next) && !ClientHas(sequenceNumber))
        {
            var edit = new JsonEdit();
            new OpenAIAnnotation(new JsonIndex().Parse(next.Event)["annotation"]).Move(next.Annotation, edit);
            events.Insert(AnnotationAdded, edit.Apply(next.Event));
        }
    }
}
