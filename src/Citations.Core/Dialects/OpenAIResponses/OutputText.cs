using System.Text;
using Citations.Core.Answers;
using Citations.Core.Bodies;
using Citations.Core.Json;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>One <c>output_text</c> content part: its deltas, its annotations, and the snapshots that repeat both.</summary>
internal sealed class OutputText(Transcript transcript, string? itemId, int outputIndex, int contentIndex)
{
    private const string AnnotationAdded = "response.output_text.annotation.added";

    private readonly Queue<(byte[] Event, Annotation? Annotation)> _withheld = [];
    private bool _hasDeltas;

    public AnswerPart Part { get; } = transcript.Choice(0).OpenPart();

    public bool IsAt(int output, int content) => output == outputIndex && content == contentIndex;

    public void ReadDelta(JsonSlice text, EventWriter events)
    {
        _hasDeltas = true;
        ReleaseAnnotations(events);
        Part.Append(text);
        Part.Send(text, events.Edit);
    }

    public void ReadAnnotation(JsonSlice data, EventWriter events)
    {
        ReleaseAnnotations(events);
        var json = new OpenAIAnnotation(data["annotation"]);
        var annotation = json.ReadInto(Part, transcript);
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
        }
    }

    /// <summary>Reads a copy of the whole text. The first one ends the part.</summary>
    /// <param name="snapshot">An object with <c>text</c>, and perhaps <c>annotations</c>.</param>
    /// <param name="edit">Gets the changes to the snapshot.</param>
    /// <param name="events">The stream, or null in a plain response.</param>
    /// <param name="sequenceNumber">The number of the snapshot's event.</param>
    public void ReadSnapshot(JsonSlice snapshot, JsonEdit edit, EventWriter? events, int? sequenceNumber)
    {
        var wasOpen = !Part.IsClosed;
        if (wasOpen && snapshot["text"].String is { } text)
        {
            Part.LoadRest(text);
        }

        var annotations = snapshot["annotations"].Items.Select(item => new OpenAIAnnotation(item)).Select(json => (json, json.ReadInto(Part, transcript))).ToList();
        if (wasOpen)
        {
            Part.Close();
            Part.Answer.AppendFooter(Part);
            SendRest(events, sequenceNumber);
        }

        if (Part.RewriteCopy(snapshot["text"], edit))
        {
            annotations.ForEach(pair => pair.json.Move(Part, pair.Item2, edit));
        }
    }

    /// <summary>Sends what a closed part still holds. The new events borrow a sequence number, because the upstream's must stay as they are.</summary>
    public void SendRest(EventWriter? events, int? sequenceNumber)
    {
        var text = Part.TakeUnsentJson();
        if (events is null)
        {
            return;
        }

        if (text is not null && _hasDeltas)
        {
            Insert("response.output_text.delta", $"\"delta\":{text},\"logprobs\":[]", events, sequenceNumber);
        }

        ReleaseAnnotations(events);
    }

    private void Insert(string type, string fields, EventWriter events, int? sequenceNumber)
    {
        var sequence = sequenceNumber is null ? "" : $"\"sequence_number\":{sequenceNumber},";
        var item = itemId is null ? "" : $"\"item_id\":{JsonText.Quote(itemId)},";
        events.Insert(type, $$"""{"type":"{{type}}",{{sequence}}{{item}}"output_index":{{outputIndex}},"content_index":{{contentIndex}},{{fields}}}""");
    }

    private void ReleaseAnnotations(EventWriter events)
    {
        while (_withheld.TryPeek(out var next) && next.Annotation is not { IsPlaced: false })
        {
            var edit = new JsonEdit();
            new OpenAIAnnotation(new JsonIndex().Parse(next.Event)["annotation"]).Move(Part, next.Annotation, edit);
            events.Insert(AnnotationAdded, edit.Apply(_withheld.Dequeue().Event));
        }
    }
}
