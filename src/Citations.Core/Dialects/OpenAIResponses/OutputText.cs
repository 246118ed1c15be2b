using System.Text;
using Citations.Core.Answers;
using Citations.Core.Bodies;
using Citations.Core.Json;
using Citations.Core.Rewriting;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>One <c>output_text</c> content part: its deltas, its annotations, and the snapshots that repeat both.</summary>
internal sealed class OutputText(Transcript transcript, string? itemId, int outputIndex, int contentIndex)
{
    private const string AnnotationAdded = "response.output_text.annotation.added";

    private readonly Queue<(byte[] Event, Annotation? Annotation)> _withheld = [];
    private List<AddedAnnotation> _added = [];
    private int _annotationsBeforeOurs;
    private bool _hasDeltas;

    public AnswerPart Part { get; } = transcript.Choice(0).OpenPart();

    public bool IsAt(int output, int content) => output == outputIndex && content == contentIndex;

    public void ReadDelta(JsonSlice text, EventWriter events)
    {
        _hasDeltas = true;
        Part.Append(text);
        Part.Send(text, events.Edit);
    }

    public void ReadAnnotation(JsonSlice data, EventWriter events)
    {
        var json = new OpenAIAnnotation(data["annotation"]);
        var annotation = json.ReadInto(Part, transcript);
        _annotationsBeforeOurs += Part.IsClosed ? 0 : 1;
        if (transcript.IsRewriting && (annotation is { IsPlaced: false } || _withheld.Count > 0))
        {
            // Its offsets cannot be moved until its text has come, and the SDK needs annotations in order.
            events.Withhold();
            _withheld.Enqueue((Encoding.UTF8.GetBytes(data.ToJson()), annotation));
            transcript.Retain(data.Bytes.Length);
        }
        else
        {
            json.Move(Part, annotation, events.Edit);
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
            if (transcript.TextLeavesFirst)
            {
                Part.Advance();
            }
        }

        var annotations = snapshot["annotations"].Items.Select(item => new OpenAIAnnotation(item)).Select(json => (json, json.ReadInto(Part, transcript))).ToList();
        if (wasOpen)
        {
            Part.Close();
            SendRest(events, sequenceNumber);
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
            RewriteDetached(snapshot, edit, transcript);
            return;
        }

        annotations.ForEach(pair => pair.Json.Move(Part, pair.Annotation, edit));
        if (_added.FindAll(added => added.Citation.Native is null) is { Count: > 0 } uncovered && snapshot["type"].Is("output_text"))
        {
            edit.AddItems(snapshot, "annotations", string.Join(',', uncovered.Select(Write)));
        }
    }

    /// <summary>For a copy that is not of the text that was streamed.</summary>
    public static void RewriteDetached(JsonSlice snapshot, JsonEdit edit, Transcript transcript) =>
        transcript.ReadDetached(scratch => new OutputText(scratch, itemId: null, 0, 0).ReadSnapshot(snapshot, edit, events: null, sequenceNumber: null));

    public void SendFooter(EventWriter? events, int? sequenceNumber)
    {
        Part.Answer.AppendFooter(Part);
        SendUnsent(events, sequenceNumber);
    }

    /// <summary>Sends what a closed part still holds. The new events borrow a sequence number, because the upstream's must stay as they are.</summary>
    public void SendRest(EventWriter? events, int? sequenceNumber)
    {
        SendUnsent(events, sequenceNumber);
        _added = AddedAnnotation.For(Part, transcript);
        if (events is null)
        {
            return;
        }

        ReleaseAnnotations(events, sequenceNumber);
        foreach (var (index, added) in _added.Index())
        {
            Insert(AnnotationAdded, $"\"annotation_index\":{_annotationsBeforeOurs + index},\"annotation\":{Write(added)}", events, sequenceNumber);
        }
    }

    private static string Write(AddedAnnotation added) => added.Url is null
        ? $$"""{"type":"file_citation","file_id":{{JsonText.Quote(added.Id)}},"filename":{{JsonText.Quote(added.Title)}},"index":{{added.Span().End}}}"""
        : $$"""{"type":"url_citation",{{OpenAIAnnotation.UrlFields(added)}}}""";

    private void SendUnsent(EventWriter? events, int? sequenceNumber)
    {
        if (Part.TakeUnsentJson() is { } text && events is not null && _hasDeltas)
        {
            Insert("response.output_text.delta", $"\"delta\":{text},\"logprobs\":[]", events, sequenceNumber);
        }
    }

    private void Insert(string type, string fields, EventWriter events, int? sequenceNumber)
    {
        if (sequenceNumber <= transcript.Info.ResumesAfter)
        {
            return;
        }

        var sequence = sequenceNumber is null ? "" : $"\"sequence_number\":{sequenceNumber},";
        var item = itemId is null ? "" : $"\"item_id\":{JsonText.Quote(itemId)},";
        events.Insert(type, $$"""{"type":"{{type}}",{{sequence}}{{item}}"output_index":{{outputIndex}},"content_index":{{contentIndex}},{{fields}}}""");
    }

    private void ReleaseAnnotations(EventWriter events, int? sequenceNumber)
    {
        while (_withheld.TryDequeue(out var next) && !(sequenceNumber <= transcript.Info.ResumesAfter))
        {
            var edit = new JsonEdit();
            new OpenAIAnnotation(new JsonIndex().Parse(next.Event)["annotation"]).Move(Part, next.Annotation, edit);
            events.Insert(AnnotationAdded, edit.Apply(next.Event));
        }
    }
}
