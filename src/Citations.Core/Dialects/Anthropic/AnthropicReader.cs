using Citations.Core.Answers;
using Citations.Core.Bodies;
using Citations.Core.Json;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>Each text block is a part, and its citations support the whole of it.</summary>
internal sealed class AnthropicReader(Transcript transcript) : DialectReader
{
    // Anthropic rejects a turn that comes back with a blank text block.
    private const string ZeroWidthSpace = "\u200b";

    private readonly Answer _answer = transcript.Choice(0);
    private readonly Dictionary<int, AnswerPart> _parts = [];
    private (int Index, byte[] Frame)? _withheldStop;
    private int _nextIndex;

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        var type = data["type"];
        if (type.Is("content_block_delta"))
        {
            ReleaseStop(events, isLastText: false);
            ReadDelta(data["index"].Int ?? 0, data["delta"], events.Edit);
        }
        else if (type.Is("content_block_start"))
        {
            ReleaseStop(events, isLastText: data["content_block"]["type"].Is("tool_use"));
            StartBlock(data["index"].Int ?? 0, data["content_block"], events.Edit);
        }
        else if (type.Is("content_block_stop"))
        {
            ReleaseStop(events, isLastText: false);
            StopBlock(data["index"].Int ?? 0, events);
        }
        else if (type.Is("message_start"))
        {
            transcript.Identify(data["message"]["id"], data["message"]["model"]);
        }
        else if (type.Is("message_delta") || type.Is("message_stop"))
        {
            EndMessage(type.Is("message_stop"), events);
        }
        else if (type.Is("error"))
        {
            transcript.NoteFailed();
            transcript.NoteLastEvent();
        }
        else if (!type.Is("ping"))
        {
            transcript.CountUnread(UnreadReason.UnknownEvent);
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit)
    {
        transcript.Identify(body["id"], body["model"]);
        var blocks = body["content"].Items.ToList();
        var lastText = blocks.FindLastIndex(IsText);
        foreach (var (index, block) in blocks.Index())
        {
            if (!IsText(block))
            {
                AnthropicBlocks.ReadToolResult(block, transcript);
                continue;
            }

            var part = OpenText(index, block);
            Close(part);
            if (index == lastText)
            {
                _answer.AppendFooter(part);
            }

            part.Send(block["text"], edit);
        }
    }

    public override void ReleaseHeldText(EventWriter events)
    {
        ReleaseStop(events, isLastText: true);
        foreach (var (index, part) in _parts.Where(pair => !pair.Value.IsClosed))
        {
            Close(part);
            SendUnsent(index, part, events);
        }
    }

    private static bool IsText(JsonSlice block) => block["type"].Is("text");

    private static void Close(AnswerPart part)
    {
        part.Close();
        if (part.Delivered.IsEdited && part.Delivered.Text.Span.IsWhiteSpace())
        {
            part.Delivered.AddAtEnd(ZeroWidthSpace);
        }
    }

    private static void SendUnsent(int index, AnswerPart part, EventWriter events)
    {
        if (part.TakeUnsentJson() is { } text)
        {
            events.Insert("content_block_delta", $$$"""{"type":"content_block_delta","index":{{{index}}},"delta":{"type":"text_delta","text":{{{text}}}}}""");
        }
    }

    private AnswerPart PartAt(int index) => _parts.TryGetValue(index, out var part) ? part : _parts[index] = _answer.OpenPart();

    private AnswerPart OpenText(int index, JsonSlice block)
    {
        var part = _parts[index] = _answer.OpenPart();
        foreach (var citation in block["citations"].Items)
        {
            AnthropicBlocks.ReadCitation(citation, part);
        }

        part.Append(block["text"]);
        return part;
    }

    private void StartBlock(int index, JsonSlice block, JsonEdit edit)
    {
        _nextIndex = index + 1;
        if (IsText(block))
        {
            OpenText(index, block).Send(block["text"], edit);
        }
        else
        {
            AnthropicBlocks.ReadToolResult(block, transcript);
        }
    }

    private void ReadDelta(int index, JsonSlice delta, JsonEdit edit)
    {
        if (delta["type"].Is("text_delta"))
        {
            var (part, text) = (PartAt(index), delta["text"]);
            part.Append(text);
            part.Send(text, edit);
        }
        else if (delta["type"].Is("citations_delta"))
        {
            AnthropicBlocks.ReadCitation(delta["citation"], PartAt(index));
        }
    }

    private void StopBlock(int index, EventWriter events)
    {
        if (!_parts.TryGetValue(index, out var part))
        {
            return;
        }

        Close(part);
        SendUnsent(index, part, events);
        if (_answer.HasFooter)
        {
            // Only the next event tells whether this block is the last, and so takes the footer. No text waits for it.
            _withheldStop = (index, events.Withhold());
        }
    }

    private void ReleaseStop(EventWriter events, bool isLastText)
    {
        if (_withheldStop is not var (index, frame))
        {
            return;
        }

        _withheldStop = null;
        if (isLastText)
        {
            _answer.AppendFooter(_parts[index]);
            SendUnsent(index, _parts[index], events);
        }

        events.Release(frame);
    }

    private void EndMessage(bool isLastEvent, EventWriter events)
    {
        ReleaseHeldText(events);
        if (_answer.HasFooter && _answer.Parts.Count > 0)
        {
            AddFooterBlock(events);
        }

        if (isLastEvent)
        {
            transcript.NoteCompleted();
            transcript.NoteLastEvent();
        }
    }

    /// <summary>For a message that ends on a server tool's block, after its last text block has been closed.</summary>
    private void AddFooterBlock(EventWriter events)
    {
        var part = _answer.OpenPart();
        _answer.AppendFooter(part);
        if (part.Delivered.IsEdited)
        {
            var index = _nextIndex++;
            events.Insert("content_block_start", $$$"""{"type":"content_block_start","index":{{{index}}},"content_block":{"type":"text","text":""}}""");
            SendUnsent(index, part, events);
            events.Insert("content_block_stop", $$"""{"type":"content_block_stop","index":{{index}}}""");
        }
    }
}
