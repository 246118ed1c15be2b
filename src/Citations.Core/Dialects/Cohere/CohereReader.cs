using Citations.Core.Answers;
using Citations.Core.Bodies;
using Citations.Core.Json;
using Citations.Core.Rewriting;

namespace Citations.Core.Dialects.Cohere;

/// <summary>Each text block is a part. A stream can give two blocks the same index, so blocks are counted as they start.</summary>
internal sealed class CohereReader(Transcript transcript) : DialectReader
{
    private readonly Answer _answer = transcript.Choice(0);
    private readonly List<AnswerPart?> _blocks = [];
    private AnswerPart? _text;
    private int _textIndex;
    private int _nextCitation;
    private int _addedCitations;

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        var (type, message) = (data["type"], data["delta"]["message"]);
        if (type.Is("content-delta") || type.Is("content-start"))
        {
            ReadContent(data, message["content"], events);
        }
        else if (type.Is("content-end"))
        {
            CloseText(events, withFooter: true);
        }
        else if (type.Is("citation-start") || type.Is("citation-end"))
        {
            ReadCitation(data, message["citations"], events.Edit);
        }
        else if (type.Is("message-start"))
        {
            transcript.Identify(data["id"], transcript.Request.Root["model"]);
        }
        else if (type.Is("message-end"))
        {
            EndMessage(data["delta"], events);
        }
        else if (!type.StartsWith("tool-") && !type.Is("debug"))
        {
            transcript.CountUnread(UnreadReason.UnknownEvent);
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit)
    {
        transcript.Identify(body["id"], transcript.Request.Root["model"]);
        ReadEnding(body);
        var (message, blocks) = (body["message"], body["message"]["content"].Items.ToList());
        var lastText = blocks.FindLastIndex(block => block["text"].IsString);
        var citations = message["citations"].Items.ToLookup(citation => BlockOf(citation, blocks) ?? lastText);
        List<string> ours = [];
        foreach (var (index, block) in blocks.Index().Where(pair => pair.Item["text"].IsString))
        {
            var part = _answer.OpenPart();
            part.Load(block["text"]);
            var annotations = citations[index].Select(citation => (citation, CohereCitations.Read(citation, part, transcript))).ToList();
            part.Close();
            if (index == lastText)
            {
                _answer.AppendFooter(part);
            }

            part.Send(block["text"], edit);
            annotations.ForEach(pair => CohereCitations.Move(pair.citation, part, pair.Item2, edit));
            AddedAnnotation.For(part, transcript).ForEach(added => ours.Add(CohereCitations.Write(added, index)));
        }

        citations[-1].ToList().ForEach(citation => CohereCitations.Read(citation, part: null, transcript));
        if (ours.Count > 0)
        {
            edit.AddItems(message, "citations", string.Join(',', ours));
        }
    }

    public override void ReleaseHeldText(EventWriter events) => CloseText(events, withFooter: false);

    private static int? BlockOf(JsonSlice citation, List<JsonSlice> blocks) => citation["content_index"].Int is { } named && blocks.ElementAtOrDefault(named)["text"].IsString
        ? named
        : blocks.Count > 1 && blocks.FindLastIndex(block => block["text"].IsString && block["text"].Content.IndexOf(citation["text"].Content) >= 0) is >= 0 and var found ? found : null;

    private static void Insert(EventWriter events, string type, int index, string? message = null) =>
        events.Insert(type, $$"""{"type":"{{type}}","index":{{index}}{{(message is null ? "" : $",\"delta\":{{\"message\":{{{message}}}}}")}}}""");

    private static void SendUnsent(AnswerPart part, int index, EventWriter events)
    {
        if (part.TakeUnsentJson() is { } text)
        {
            Insert(events, "content-delta", index, $"\"content\":{{\"text\":{text}}}");
        }
    }

    private void ReadContent(JsonSlice data, JsonSlice content, EventWriter events)
    {
        var text = content["text"];
        if (data["type"].Is("content-start") || (text.IsString && _text is null))
        {
            CloseText(events, withFooter: false);
            _blocks.Add(text.IsString || content["type"].Is("text") ? _answer.OpenPart() : null);
            (_text, _textIndex) = _blocks[^1] is { } opened ? (opened, data["index"].Int ?? 0) : (_text, _textIndex);
            transcript.Retain(16);
        }

        if (text.IsString)
        {
            _text!.Append(text);
            _text.Send(text, events.Edit);
        }
    }

    private void ReadCitation(JsonSlice data, JsonSlice citation, JsonEdit edit)
    {
        var index = (data["index"].Int ?? 0) + _addedCitations;
        _nextCitation = Math.Max(_nextCitation, index + 1);
        edit.ReplaceNumber(data["index"], index);
        var part = _blocks.ElementAtOrDefault(citation["content_index"].Int ?? -1) ?? _text;
        CohereCitations.Move(citation, part, CohereCitations.Read(citation, part, transcript), edit);
    }

    private void CloseText(EventWriter events, bool withFooter)
    {
        if (_text is not { IsClosed: false } part)
        {
            return;
        }

        part.Close();
        if (withFooter)
        {
            _answer.AppendFooter(part);
        }

        SendUnsent(part, _textIndex, events);
        foreach (var added in AddedAnnotation.For(part, transcript))
        {
            Insert(events, "citation-start", _nextCitation, $"\"citations\":{CohereCitations.Write(added, _blocks.LastIndexOf(part))}");
            Insert(events, "citation-end", _nextCitation++);
            _addedCitations++;
        }
    }

    private void EndMessage(JsonSlice delta, EventWriter events)
    {
        CloseText(events, withFooter: true);
        if (_answer.OpenFooterPart() is { } footer)
        {
            // These citations came after their block had ended.
            Insert(events, "content-start", _blocks.Count, "\"content\":{\"type\":\"text\",\"text\":\"\"}");
            SendUnsent(footer, _blocks.Count, events);
            Insert(events, "content-end", _blocks.Count);
        }

        ReadEnding(delta);
        transcript.NoteCompleted();
        transcript.NoteLastEvent();
    }

    private void ReadEnding(JsonSlice ending)
    {
        var tokens = ending["usage"]["tokens"];
        transcript.NoteUsage(new(tokens["input_tokens"].Int, tokens["output_tokens"].Int, ending["usage"]["cached_tokens"].Int));
        if (ending["finish_reason"].Is("ERROR"))
        {
            transcript.NoteFailed();
        }
    }
}
