using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>Each text block is a part, and its citations support the whole of it.</summary>
internal sealed class AnthropicReader(ReaderContext context) : DialectReader
{
    private const string BlockStart = "content_block_start";
    private const string BlockDelta = "content_block_delta";
    private const string BlockStop = "content_block_stop";

    private readonly Answer _answer = context.Answers.Choice(0);
    private readonly StreamedBlocks _blocks = new(context.Answers.Choice(0));
    private StreamedBlock? _waiting;

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        var type = data["type"];
        if (type.Is(BlockDelta))
        {
            ReadDelta(data["index"].Int, data["delta"], events.Edit);
        }
        else if (type.Is(BlockStart))
        {
            StartBlock(data["index"].Int, data["content_block"], events);
        }
        else if (type.Is(BlockStop))
        {
            CloseStreamed(_blocks.ForStop(data["index"].Int), events);
        }
        else if (type.Is("message_start"))
        {
            context.Report.Identify(data["message"]["id"], data["message"]["model"]);
            AnthropicBlocks.ReadUsage(data["message"]["usage"], context);
        }
        else if (type.Is("message_delta") || type.Is("message_stop"))
        {
            AnthropicBlocks.ReadUsage(data["usage"], context);
            ReadStopReason(data["delta"]);
            if (type.Is("message_stop") || data["delta"]["stop_reason"].HasValue)
            {
                EndMessage(type.Is("message_stop"), events);
            }
        }
        else if (type.Is("error"))
        {
            context.Report.NoteFailed();
            context.Report.NoteLastEvent();
        }
        else if (!type.Is("ping"))
        {
            context.Report.NoteUnknownEvent();
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit)
    {
        context.Report.Identify(body["id"], body["model"]);
        AnthropicBlocks.ReadUsage(body["usage"], context);
        ReadStopReason(body);
        var blocks = body["content"].Items.ToList();
        _answer.GoesOn |= blocks.Exists(IsClientsCall);
        var lastText = blocks.FindLastIndex(IsText);
        var lastSigned = blocks.FindLastIndex(block => AnthropicRoundTrip.SignatureOf(block).IsString);
        foreach (var (index, block) in blocks.Index())
        {
            if (!IsText(block))
            {
                AnthropicBlocks.ReadToolResult(block, context);
                continue;
            }

            // A thinking block's signature covers the text before it.
            var part = _answer.OpenPart();
            part.IsEditable &= index > lastSigned;
            ReadText(block, part);
            ClaudeTurns.CloseBlock(part);
            if (index == lastText)
            {
                _answer.AppendFooter(part);
            }

            part.Send(block["text"], edit);
            if (part.AddedAnnotations is { Count: > 0 } added)
            {
                edit.AddItems(block, "citations", string.Join(',', added.Select(AnthropicRoundTrip.Write)));
            }
        }
    }

    public override bool WaitsForFooter(JsonSlice data, EventWriter events)
    {
        if (_waiting is not null || !data["type"].Is(BlockStop) || _blocks.ForStop(data["index"].Int) is not { } block)
        {
            return _waiting is not null && data["type"].Is("ping");
        }

        CloseStreamed(block, events);
        _waiting = _answer.HasFooter ? block : null;
        return _waiting is not null;
    }

    public override void EndWait(JsonSlice next, EventWriter events)
    {
        if (_waiting is { } block && !next["type"].StartsWith("content_block_"))
        {
            ReadStopReason(next["delta"]);
            _answer.AppendFooter(block.Part);
            SendUnsent(block, events);
        }

        _waiting = null;
    }

    public override void ReleaseHeldText(EventWriter events)
    {
        foreach (var block in _blocks.Open)
        {
            CloseStreamed(block, events);
        }
    }

    private static bool IsText(JsonSlice block) => block["type"].Is("text");

    private static bool IsClientsCall(JsonSlice block) => block["type"].Is("tool_use");

    private static void InsertDelta(int index, JsonFields delta, EventWriter events) =>
        events.Insert(BlockDelta, JsonFields.OfType(BlockDelta).Add("index", index).Add("delta", delta));

    private static void SendUnsent(StreamedBlock block, EventWriter events)
    {
        if (block.Part.TakeUnsentJson() is { } text)
        {
            InsertDelta(block.Index, JsonFields.OfType("text_delta").AddJson("text", text), events);
        }
    }

    private static void CloseStreamed(StreamedBlock? block, EventWriter events)
    {
        if (block is null)
        {
            return;
        }

        ClaudeTurns.CloseBlock(block.Part);
        SendUnsent(block, events);
        foreach (var citation in block.Part.AddedAnnotations.Select(AnthropicRoundTrip.Write))
        {
            InsertDelta(block.Index, JsonFields.OfType("citations_delta").Add("citation", citation), events);
        }
    }

    private void ReadStopReason(JsonSlice message) =>
        _answer.GoesOn |= message["stop_reason"].String is "tool_use" or "pause_turn" or "compaction";

    private void ReadText(JsonSlice block, AnswerPart part)
    {
        foreach (var citation in block["citations"].Items)
        {
            AnthropicBlocks.ReadCitation(citation, part, context);
        }

        part.Append(block["text"]);
    }

    private void StartBlock(int? index, JsonSlice block, EventWriter events)
    {
        var restarted = IsText(block) ? _blocks.ForRestart(index) : null;
        if (restarted is null && _blocks.Latest is { Part.Delivered.IsHolding: true } unstopped)
        {
            // If the block before was never stopped, the text that it holds must still go first.
            CloseStreamed(unstopped, events);
        }

        if (IsText(block))
        {
            var part = (restarted ?? _blocks.StartText(index)).Part;
            ReadText(block, part);
            part.Send(block["text"], events.Edit);
            return;
        }

        _blocks.StartOther(index);
        _answer.GoesOn |= IsClientsCall(block);
        context.Report.NoteModel(block["type"].Is("fallback") ? block["to"]["model"].String : null);
        AnthropicBlocks.ReadToolResult(block, context);
        ClaudeTurns.RememberSignedText(AnthropicRoundTrip.SignatureOf(block), _answer, context.Info.Memory);
    }

    private void ReadDelta(int? index, JsonSlice delta, JsonEdit edit)
    {
        if (delta["type"].Is("text_delta"))
        {
            var (part, text) = (_blocks.ForDelta(index).Part, delta["text"]);
            part.Append(text);
            part.Send(text, edit);
        }
        else if (delta["type"].Is("citations_delta"))
        {
            AnthropicBlocks.ReadCitation(delta["citation"], _blocks.ForDelta(index).Part, context);
        }
        else if (delta["type"].Is("signature_delta"))
        {
            ClaudeTurns.RememberSignedText(delta["signature"], _answer, context.Info.Memory);
        }
    }

    private void EndMessage(bool isLastEvent, EventWriter events)
    {
        ReleaseHeldText(events);
        if (_answer.OpenFooterPart() is { } footer)
        {
            // The message ends on a server tool's block.
            var index = _blocks.NextIndex;
            var block = JsonFields.OfType("text").Add("text", "");
            events.Insert(BlockStart, JsonFields.OfType(BlockStart).Add("index", index).Add("content_block", block));
            SendUnsent(new(footer, index), events);
            events.Insert(BlockStop, JsonFields.OfType(BlockStop).Add("index", index));
        }

        if (isLastEvent)
        {
            context.Report.NoteCompleted();
            context.Report.NoteLastEvent();
        }
    }
}
