using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;

namespace Citations.Core.Dialects.Cohere;

/// <summary>Each text block is a part. A stream can give two blocks the same index, so blocks are counted as they start.</summary>
internal sealed class CohereReader(ReaderContext context) : DialectReader
{
    private readonly Answer _answer = context.Answers.Choice(0);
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
            CloseText(events);
        }
        else if (type.Is("citation-start") || type.Is("citation-end"))
        {
            ReadCitation(data, message["citations"], events.Edit);
        }
        else if (type.Is("message-start"))
        {
            context.Report.Identify(data["id"], context.Request.Root["model"]);
        }
        else if (type.Is("message-end"))
        {
            EndMessage(data["delta"], events);
        }
        else if (!type.StartsWith("tool-") && !type.Is("debug"))
        {
            context.Report.NoteUnknownEvent();
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit)
    {
        context.Report.Identify(body["id"], context.Request.Root["model"]);
        ReadEnding(body);
        var (message, blocks) = (body["message"], body["message"]["content"].Items.ToList());
        var lastText = blocks.FindLastIndex(block => block["text"].IsString);
        var citations = message["citations"].Items.ToLookup(citation => BlockOf(citation, blocks) ?? lastText);
        List<JsonFields> ours = [];
        foreach (var (index, block) in blocks.Index().Where(pair => pair.Item["text"].IsString))
        {
            var part = _answer.OpenPart();
            part.Load(block["text"]);
            var annotations = citations[index].Select(citation => (citation, CohereCitations.Read(citation, part, context.Sources))).ToList();
            part.Close();
            if (index == lastText)
            {
                _answer.AppendFooter(part);
            }

            part.Send(block["text"], edit);
            annotations.ForEach(pair => CohereCitations.Move(pair.citation, pair.Item2, edit));
            part.AddedAnnotations.ForEach(added => ours.Add(CohereCitations.Write(added, index)));
        }

        citations[-1].ToList().ForEach(citation => CohereCitations.Read(citation, part: null, context.Sources));
        if (ours.Count > 0)
        {
            edit.AddItems(message, "citations", string.Join(',', ours));
        }
    }

    public override bool WaitsForFooter(JsonSlice data, EventWriter events)
    {
        if (!data["type"].Is("content-end") || _text is not { IsClosed: false })
        {
            return false;
        }

        CloseText(events);
        return _answer.HasFooter;
    }

    public override void EndWait(JsonSlice next, EventWriter events)
    {
        if (next.IsMissing || (next["type"].Is("message-end") && !CallsTool(next["delta"])))
        {
            SendFooter(events);
        }
    }

    public override void ReleaseHeldText(EventWriter events) => CloseText(events);

    private static bool CallsTool(JsonSlice ending) => ending["finish_reason"].Is("TOOL_CALL");

    private static int? BlockOf(JsonSlice citation, List<JsonSlice> blocks)
    {
        if (citation["content_index"].Int is { } named && blocks.ElementAtOrDefault(named)["text"].IsString)
        {
            return named;
        }

        bool HasWords(JsonSlice block) => block["text"].IsString && block["text"].Content.IndexOf(citation["text"].Content) >= 0;
        return blocks.Count > 1 && blocks.FindLastIndex(HasWords) is >= 0 and var found ? found : null;
    }

    private static void Insert(EventWriter events, string type, int index) =>
        events.Insert(type, JsonFields.OfType(type).Add("index", index));

    private static void Insert(EventWriter events, string type, int index, string name, JsonFields value)
    {
        var delta = new JsonFields().Add("message", new JsonFields().Add(name, value));
        events.Insert(type, JsonFields.OfType(type).Add("index", index).Add("delta", delta));
    }

    private static void SendUnsent(AnswerPart part, int index, EventWriter events)
    {
        if (part.TakeUnsentJson() is { } text)
        {
            Insert(events, "content-delta", index, "content", new JsonFields().AddJson("text", text));
        }
    }

    private void ReadContent(JsonSlice data, JsonSlice content, EventWriter events)
    {
        var text = content["text"];
        if (data["type"].Is("content-start") || (text.IsString && _text is null))
        {
            CloseText(events);
            _blocks.Add(text.IsString || content["type"].Is("text") ? _answer.OpenPart() : null);
            (_text, _textIndex) = _blocks[^1] is { } opened ? (opened, data["index"].Int ?? 0) : (_text, _textIndex);
            context.Retain(16);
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
        CohereCitations.Move(citation, CohereCitations.Read(citation, part, context.Sources), edit);
    }

    private void SendFooter(EventWriter events)
    {
        _answer.AppendFooter(_text!);
        SendUnsent(_text!, _textIndex, events);
    }

    private void CloseText(EventWriter events)
    {
        if (_text is not { IsClosed: false } part)
        {
            return;
        }

        part.Close();
        SendUnsent(part, _textIndex, events);
        foreach (var added in part.AddedAnnotations)
        {
            Insert(events, "citation-start", _nextCitation, "citations", CohereCitations.Write(added, _blocks.LastIndexOf(part)));
            Insert(events, "citation-end", _nextCitation++);
            _addedCitations++;
        }
    }

    private void EndMessage(JsonSlice delta, EventWriter events)
    {
        ReadEnding(delta);
        if (_text is { IsClosed: false })
        {
            CloseText(events);
            SendFooter(events);
        }

        if (_answer.OpenFooterPart() is { } footer)
        {
            // These citations came after their block had ended.
            Insert(events, "content-start", _blocks.Count, "content", JsonFields.OfType("text").Add("text", ""));
            SendUnsent(footer, _blocks.Count, events);
            Insert(events, "content-end", _blocks.Count);
        }

        context.Report.NoteCompleted();
        context.Report.NoteLastEvent();
    }

    private void ReadEnding(JsonSlice ending)
    {
        _answer.GoesOn = CallsTool(ending);
        var tokens = ending["usage"]["tokens"];
        context.Report.NoteUsage(new(tokens["input_tokens"].Int, tokens["output_tokens"].Int, ending["usage"]["cached_tokens"].Int));
        if (ending["finish_reason"].Is("ERROR"))
        {
            context.Report.NoteFailed();
        }
    }
}
