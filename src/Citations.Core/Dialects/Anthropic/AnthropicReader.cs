using Citations.Core.Answers;
using Citations.Core.Bodies;
using Citations.Core.Json;
using Citations.Core.Rewriting;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>Each text block is a part, and its citations support the whole of it.</summary>
internal sealed class AnthropicReader(Transcript transcript) : DialectReader
{
    // Anthropic rejects a turn that comes back with a blank text block.
    private const string ZeroWidthSpace = "\u200b";

    private readonly Answer _answer = transcript.Choice(0);
    private readonly Dictionary<int, AnswerPart> _parts = [];
    private int? _waitingBlock;
    private int _nextIndex;

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        var type = data["type"];
        if (type.Is("content_block_delta"))
        {
            ReadDelta(data["index"].Int ?? 0, data["delta"], events.Edit);
        }
        else if (type.Is("content_block_start"))
        {
            StartBlock(data["index"].Int ?? 0, data["content_block"], events.Edit);
        }
        else if (type.Is("content_block_stop"))
        {
            StopBlock(data["index"].Int ?? 0, events);
        }
        else if (type.Is("message_start"))
        {
            transcript.Identify(data["message"]["id"], data["message"]["model"]);
            AnthropicBlocks.ReadUsage(data["message"]["usage"], transcript);
        }
        else if (type.Is("message_delta") || type.Is("message_stop"))
        {
            AnthropicBlocks.ReadUsage(data["usage"], transcript);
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
        AnthropicBlocks.ReadUsage(body["usage"], transcript);
        var blocks = body["content"].Items.ToList();
        var lastText = blocks.FindLastIndex(IsText);
        var lastSigned = blocks.FindLastIndex(block => AnthropicRoundTrip.SignatureOf(block).IsString);
        foreach (var (index, block) in blocks.Index())
        {
            if (!IsText(block))
            {
                AnthropicBlocks.ReadToolResult(block, transcript);
                continue;
            }

            // A thinking block's signature covers the text before it.
            var part = OpenText(index, block, isSigned: index < lastSigned);
            Close(part);
            if (index == lastText)
            {
                _answer.AppendFooter(part);
            }

            part.Send(block["text"], edit);
            if (AddedAnnotation.For(part, transcript) is { Count: > 0 } added)
            {
                edit.AddItems(block, "citations", string.Join(',', added.Select(one => AnthropicRoundTrip.Write(one, transcript))));
            }
        }
    }

    public override bool WaitsForFooter(JsonSlice data, EventWriter events)
    {
        if (_waitingBlock is not null || !data["type"].Is("content_block_stop") || data["index"].Int is not { } index || !_parts.ContainsKey(index))
        {
            return _waitingBlock is not null && data["type"].Is("ping");
        }

        StopBlock(index, events);
        _waitingBlock = _answer.HasFooter ? index : null;
        return _waitingBlock is not null;
    }

    public override void EndWait(JsonSlice next, EventWriter events)
    {
        // After a call to one of the client's tools, the model has no more to say in this turn.
        if (_waitingBlock is { } index && (!next["type"].StartsWith("content_block_") || next["content_block"]["type"].Is("tool_use")))
        {
            _answer.AppendFooter(_parts[index]);
            SendUnsent(index, _parts[index], events);
        }

        _waitingBlock = null;
    }

    public override void ReleaseHeldText(EventWriter events)
    {
        foreach (var (index, part) in _parts.Where(pair => !pair.Value.IsClosed))
        {
            CloseStreamed(index, part, events);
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

    private void CloseStreamed(int index, AnswerPart part, EventWriter events)
    {
        Close(part);
        SendUnsent(index, part, events);
        foreach (var citation in AddedAnnotation.For(part, transcript).Select(one => AnthropicRoundTrip.Write(one, transcript)))
        {
            events.Insert("content_block_delta", $$$"""{"type":"content_block_delta","index":{{{index}}},"delta":{"type":"citations_delta","citation":{{{citation}}}}}""");
        }
    }

    private AnswerPart PartAt(int index) => _parts.TryGetValue(index, out var part) ? part : _parts[index] = _answer.OpenPart();

    private AnswerPart OpenText(int index, JsonSlice block, bool isSigned = false)
    {
        var part = _parts[index] = _answer.OpenPart();
        part.IsEditable &= !isSigned;
        foreach (var citation in block["citations"].Items)
        {
            AnthropicBlocks.ReadCitation(citation, part, transcript);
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
            AnthropicRoundTrip.RememberSignedText(AnthropicRoundTrip.SignatureOf(block), _answer, transcript.Info.Memory);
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
            AnthropicBlocks.ReadCitation(delta["citation"], PartAt(index), transcript);
        }
        else if (delta["type"].Is("signature_delta"))
        {
            AnthropicRoundTrip.RememberSignedText(delta["signature"], _answer, transcript.Info.Memory);
        }
    }

    private void StopBlock(int index, EventWriter events)
    {
        if (_parts.GetValueOrDefault(index) is { IsClosed: false } part)
        {
            CloseStreamed(index, part, events);
        }
    }

    private void EndMessage(bool isLastEvent, EventWriter events)
    {
        ReleaseHeldText(events);
        if (_answer.OpenFooterPart() is { } footer)
        {
            // The message ends on a server tool's block.
            var index = _nextIndex++;
            events.Insert("content_block_start", $$$"""{"type":"content_block_start","index":{{{index}}},"content_block":{"type":"text","text":""}}""");
            SendUnsent(index, footer, events);
            events.Insert("content_block_stop", $$"""{"type":"content_block_stop","index":{{index}}}""");
        }

        if (isLastEvent)
        {
            transcript.NoteCompleted();
            transcript.NoteLastEvent();
        }
    }
}
