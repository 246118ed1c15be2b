using Citations.Core.Answers;
using Citations.Core.Bodies;
using Citations.Core.Json;

namespace Citations.Core.Dialects.Gemini;

/// <summary>One candidate. Its offsets count through all of its text that is not a thought, so that text is one part.</summary>
internal sealed class GeminiCandidate
{
    private readonly Transcript _transcript;
    private readonly int _index;
    private readonly AnswerPart _part;
    private readonly GeminiGrounding _grounding;

    public GeminiCandidate(Transcript transcript, int index)
    {
        (_transcript, _index, _part) = (transcript, index, transcript.Choice(index).OpenPart());
        _grounding = new(transcript, _part);
    }

    public void Read(JsonSlice candidate, JsonEdit edit, EventWriter? events, bool finishes)
    {
        var last = default(JsonSlice);
        foreach (var piece in candidate["content"]["parts"].Items)
        {
            // An empty piece is there to carry a signature, and is left to do only that.
            if (!piece["text"].Content.IsEmpty && !piece["thought"].IsTrue)
            {
                _part.LoadNext(ref last, piece["text"], edit, isStreamed: events is not null);
            }
        }

        var spans = _grounding.Read(candidate);
        if (finishes)
        {
            _part.Close();
            _part.Answer.AppendFooter(_part);
        }

        // A text that is edited down to nothing stays as "": a chunk with no parts would take the whole turn out of the SDK's history.
        _part.Send(last, edit);
        for (var index = 0; index < spans?.Count; index++)
        {
            _grounding.Move(spans[index], edit);
        }

        if (finishes)
        {
            SendRest(events, metadata: null);
            _grounding.AddOurs(candidate, edit);
        }
    }

    /// <summary>For a stream that ends without a finish reason.</summary>
    public void Finish(EventWriter events)
    {
        _part.Close();
        SendRest(events, _grounding.TakeOursAsMetadata());
    }

    private void SendRest(EventWriter? events, string? metadata)
    {
        if ((_part.TakeUnsentJson() ?? (metadata is null ? null : "\"\"")) is { } text)
        {
            var grounding = metadata is null ? "" : $",\"groundingMetadata\":{metadata}";
            var header = $"\"modelVersion\":{JsonText.Quote(_transcript.Model ?? "")},\"responseId\":{JsonText.Quote(_transcript.ResponseId ?? "")}";
            events?.Insert(name: null, $$"""{"candidates":[{"content":{"role":"model","parts":[{"text":{{text}}}]},"index":{{_index}}{{grounding}}}],{{header}}}""");
        }
    }
}
