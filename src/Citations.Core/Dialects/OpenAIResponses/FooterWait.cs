using Citations.Core.Framing;
using static Citations.Core.Dialects.OpenAIResponses.ResponsesItems;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>Holds back a text's closing events until it is known whether the footer goes before them.</summary>
internal sealed class FooterWait(OutputTexts texts)
{
    private (OutputText Text, int? SequenceNumber)? _waiting;

    public bool HasHostedCall { get; set; }

    public bool Holds(JsonSlice data, EventWriter events)
    {
        if (data["type"].Is("response.output_text.delta"))
        {
            return false;
        }

        var isDone = data["type"].Content.EndsWith(".done"u8);
        var parts = data["item"]["content"].Items;
        var part = data["part"].Or(parts.LastOrDefault()).Or(data);
        if (!isDone || !(IsOutputText(part) || data["type"].Is("response.output_text.done")))
        {
            return _waiting is not null && data["type"].Is("keepalive");
        }

        var text = data["item"].HasValue
            ? texts.Find(Snapshot.Item, new(data["output_index"].Int, parts.Count() - 1, data["item"]["id"]), part)
            : texts.Find(data["part"].HasValue ? Snapshot.Part : Snapshot.Text, TextAddress.Of(data), part);
        if (_waiting is null ? text.Part.IsClosed : text != _waiting.Value.Text)
        {
            return false;
        }

        // After a hosted tool, a citation can turn up as late as the last snapshot.
        text.Learn(part, events, data["sequence_number"].Int);
        var hasUnknownSource = text.Part.Markers.Any(place => place.Citations.Exists(citation => !citation.IsKnown));
        var mayGetFooter = text.Part.Answer.HasFooter || HasHostedCall || hasUnknownSource;
        _waiting ??= mayGetFooter ? (text, data["sequence_number"].Int) : null;
        return _waiting is not null;
    }

    public void End(JsonSlice next, EventWriter events)
    {
        var (text, sequenceNumber) = _waiting!.Value;
        var lastCopy = next["response"]["output"].Items.SelectMany(item => item["content"].Items).LastOrDefault(IsOutputText);
        if (lastCopy.HasValue && text.Part.Raw.Span.SequenceEqual(lastCopy["text"].String))
        {
            text.Learn(lastCopy, events, sequenceNumber);
        }

        if (next.IsMissing || next["response"].HasValue)
        {
            text.SendFooter(events, sequenceNumber);
        }

        _waiting = null;
    }
}
