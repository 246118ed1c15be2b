using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.BedrockConverse;

/// <summary>Each text block is a part. No event starts one, so a block is known only by its first text or citation.</summary>
internal sealed class ConverseReader : DialectReader
{
    private readonly ReaderContext _context;
    private readonly Answer _answer;
    private readonly ClientBlock _block = new();
    private readonly List<NativeCitation> _beforeText = [];

    // InvokeModel does not document its blocks, so a text is taken to run on through them.
    private readonly bool _joinsBlocks;
    private AnswerPart? _latest;
    private bool _hasText;
    private bool _hasStopped;
    private bool _hasMetadata;

    public ConverseReader(ReaderContext context)
    {
        (_context, _answer) = (context, context.Answers.Choice(0));
        _joinsBlocks = BedrockPath.Of(context.Info.Path) is { InvokesTextModel: true } || context.Request.Root["schemaVersion"].HasValue;
    }

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        if (data[ClientBlock.Delta] is { IsObject: true } delta)
        {
            MoveTo(delta, events);
            ReadDelta(delta["delta"], events);
        }
        else if (data["contentBlockStart"] is { IsObject: true } start)
        {
            MoveTo(start, events);
            _answer.GoesOn |= start["start"]["toolUse"].IsObject && !ConverseRequest.IsHosted(start["start"]["toolUse"]);
        }
        else if (data[ClientBlock.Stop] is { IsObject: true } stop)
        {
            StopBlock(stop["contentBlockIndex"].Int, events);
        }
        else if (data["messageStop"] is { IsObject: true } ending)
        {
            EndMessage(ending, events);
        }
        else if (data["metadata"] is { IsObject: true } metadata)
        {
            _hasMetadata = true;
            ReadUsage(metadata["usage"]);
        }
        else if (!data["messageStart"].IsObject)
        {
            _context.Report.NoteUnknownEvent();
        }

        if (_hasStopped && _hasMetadata)
        {
            _context.Report.NoteLastEvent();
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit)
    {
        ReadUsage(body["usage"]);
        _answer.GoesOn = body["stopReason"].Is("tool_use");
        new ConverseBody(_context, edit).Read([.. body["output"]["message"]["content"].Items]);
    }

    public override void ReleaseHeldText(EventWriter events) => CloseBlock(events);

    private void ReadUsage(JsonSlice usage)
    {
        var (cacheRead, cacheWrite) = (usage["cacheReadInputTokens"].Int, usage["cacheWriteInputTokens"].Int);
        var input = usage["inputTokens"].Int + (cacheRead ?? 0) + (cacheWrite ?? 0);
        _context.Report.NoteUsage(new(input, usage["outputTokens"].Int, cacheRead, cacheWrite));
    }

    private void MoveTo(JsonSlice block, EventWriter events)
    {
        var index = block["contentBlockIndex"].Int ?? Math.Max(_block.Index, 0);
        if (index != _block.Index && !(_joinsBlocks && block["delta"]["text"].IsString))
        {
            CloseBlock(events);
        }

        _block.NoteEntered(index);
    }

    private void StopBlock(int? index, EventWriter events)
    {
        if ((index ?? _block.Index) != _block.Index)
        {
            return;
        }

        if (!_joinsBlocks)
        {
            CloseBlock(events);
        }

        _block.NoteStopped();
    }

    private void ReadDelta(JsonSlice delta, EventWriter events)
    {
        if (delta["text"] is { Content.IsEmpty: false } text)
        {
            var part = _hasText ? _latest! : OpenText();
            part.Append(text);
            part.Send(text, events.Edit);
        }
        else if (delta["citation"].IsObject && ConverseCitations.Read(delta["citation"], _context) is { } citation)
        {
            Cite(citation, events);
        }
        else
        {
            ClaudeTurns.RememberSignedText(ConverseRoundTrip.SignatureOf(delta), _answer, _context.Info.Memory);
        }
    }

    private AnswerPart OpenText()
    {
        (_latest, _hasText) = (_answer.OpenPart(), true);
        _beforeText.ForEach(_latest.CiteBlock);
        _beforeText.Clear();
        return _latest;
    }

    private void Cite(NativeCitation citation, EventWriter events)
    {
        if (!_hasText)
        {
            _beforeText.Add(citation);
            _context.Retain(4L * citation.Json.Length);
        }
        else if (ConverseCitations.IsPoint(citation))
        {
            _latest!.CiteHere([citation]);
            SendUnsent(events);
        }
        else
        {
            _latest!.CiteBlock(citation);
        }
    }

    /// <summary>The citations of a block that had no text are for the words before it.</summary>
    private void CloseBlock(EventWriter events)
    {
        if (_beforeText.Count > 0)
        {
            (_latest ??= _answer.OpenPart()).CiteHere(_beforeText);
            _beforeText.Clear();
        }

        if (_hasText)
        {
            ClaudeTurns.CloseBlock(_latest!);
        }

        SendUnsent(events);
        foreach (var added in _hasText ? _latest!.AddedAnnotations : [])
        {
            _block.Insert(new JsonFields().Add("citation", ConverseRoundTrip.Write(added)), events);
        }

        _hasText = false;
    }

    /// <summary>The footer is a block of its own, so no event has to wait for it.</summary>
    private void EndMessage(JsonSlice ending, EventWriter events)
    {
        CloseBlock(events);
        _answer.GoesOn |= ending["stopReason"].Is("tool_use");
        if (_latest is not null)
        {
            _answer.AppendFooter(_latest);
        }

        SendUnsent(events);
        _block.StopIfOurs(events);
        _hasStopped = true;
        _context.Report.NoteCompleted();
    }

    private void SendUnsent(EventWriter events)
    {
        if (_latest?.TakeUnsentJson() is { } text)
        {
            _block.Insert(new JsonFields().AddJson("text", text), events);
        }
    }
}
