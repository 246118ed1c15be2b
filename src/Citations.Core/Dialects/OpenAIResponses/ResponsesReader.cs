using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;
using static Citations.Core.Dialects.OpenAIResponses.ResponsesItems;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>Leads each event and snapshot to the <see cref="OutputText"/> that it is about.</summary>
internal sealed class ResponsesReader(ReaderContext context) : DialectReader
{
    private static readonly string[] EventsWithoutAnswerText =
    [
        "keepalive", "response.reasoning", "response.refusal.", "response.audio.", "response.function_call", "response.custom_tool_call",
        "response.web_search_call.", "response.x_search_call.", "response.file_search_call.", "response.code_interpreter_call",
        "response.image_generation_call.", "response.mcp_", "response.shell_call", "response.apply_patch_call", "response.compaction",
    ];

    private readonly OutputTexts _texts = new(context);
    private int? _sequenceNumber;

    private FooterWait Wait => field ??= new(_texts);

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        var type = data["type"];
        _sequenceNumber = data["sequence_number"].Int ?? _sequenceNumber;
        if (context.Info.Retrieval?.ResumesAfter is { } resumed && SkipsOnResume(type, resumed, events))
        {
            return;
        }

        if (type.Is("response.output_text.delta"))
        {
            _texts.ForDelta(TextAddress.Of(data)).ReadDelta(data["delta"], events);
        }
        else if (!IsWithoutAnswerText(type) || type.Is("response.reasoning.search_results"))
        {
            ReadRareEvent(type.String, data, events);
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit) => ReadResponse(body, edit, events: null);

    public override bool WaitsForFooter(JsonSlice data, EventWriter events) => Wait.Holds(data, events);

    public override void EndWait(JsonSlice next, EventWriter events)
    {
        NoteCalls(next["response"]);
        Wait.End(next, events);
    }

    public override void ReleaseHeldText(EventWriter events)
    {
        // The stream that resumes this one starts with the text that is held here.
        foreach (var text in _texts.All.Where(text => !text.Part.IsClosed && !context.Report.IsToBeResumed))
        {
            text.Close(events, _sequenceNumber);
        }
    }

    private static bool IsWithoutAnswerText(JsonSlice type)
    {
        foreach (var prefix in EventsWithoutAnswerText)
        {
            if (type.StartsWith(prefix))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// When rewriting, the host has asked for the whole stream again, and the client gets only what is new to it.
    /// Otherwise the stream starts in the middle of its text, and only its last snapshot can be read.
    /// </summary>
    private bool SkipsOnResume(JsonSlice type, int resumed, EventWriter events)
    {
        if (_sequenceNumber <= resumed)
        {
            events.Withhold();
        }

        return !context.Options.IsRewriting && !type.Is("response.completed") && !type.Is("response.incomplete") && !type.Is("response.failed");
    }

    private void ReadRareEvent(string? type, JsonSlice data, EventWriter events)
    {
        switch (type)
        {
            case "response.created" or "response.queued" or "response.in_progress":
                ReadHeader(data["response"], isStreamed: true);
                data["response"]["output"].Items.ToList().ForEach(item => RewriteEarlyCopy(item, events.Edit));
                break;
            case "response.output_item.added":
                StartItem(data["item"], data["output_index"].Int, events);
                break;
            case "response.content_part.added" when IsOutputText(data["part"]):
                OpenText(data, events);
                break;
            case "response.output_text.annotation.added":
                Wait.HasHostedCall = true;
                _texts.ForAnnotation(TextAddress.Of(data)).ReadAnnotation(data, events);
                break;
            case "response.output_text.done":
                _texts.Take(Snapshot.Text, TextAddress.Of(data), data).ReadSnapshot(data, events.Edit, events, _sequenceNumber);
                break;
            case "response.content_part.done" when IsOutputText(data["part"]):
                _texts.Take(Snapshot.Part, TextAddress.Of(data), data["part"]).ReadSnapshot(data["part"], events.Edit, events, _sequenceNumber);
                break;
            case "response.output_item.done":
                ReadItem(Snapshot.Item, data["item"], data["output_index"].Int, events.Edit, events);
                break;
            case "response.completed" or "response.incomplete" or "response.failed" or "response.done":
                ReadResponse(data["response"], events.Edit, events);
                context.Report.NoteCompleted();
                context.Report.NoteLastEvent();
                break;
            case "response.reasoning.search_results":
                ReadNumberedResults(data, context.Sources);
                break;
            case "error":
                // SDKs throw on this event, so what is held must be out before it. response.failed still follows.
                ReleaseHeldText(events);
                context.Report.NoteFailed();
                break;
            case not ("response.content_part.added" or "response.content_part.done"):
                context.Report.NoteUnknownEvent();
                break;
        }
    }

    private void StartItem(JsonSlice item, int? outputIndex, EventWriter events)
    {
        ReadToolCall(item, context.Sources);
        Wait.HasHostedCall |= item["type"].Content.EndsWith("search_call"u8) || item["type"].Is("code_interpreter_call");
        context.Answers.Choice(0).GoesOn |= ResponsesRequest.IsForClient(item);
        RewriteEarlyCopy(item, events.Edit);
        if (item["type"].Is("message"))
        {
            ReleaseUnfinishedText(_texts.Current, events);
            _texts.AnnounceMessage(outputIndex);
        }
    }

    /// <summary>If no snapshot has ended the text before, what it holds must still go before the next.</summary>
    private void ReleaseUnfinishedText(OutputText? before, EventWriter events)
    {
        if (before is { Part.Delivered.IsHolding: true })
        {
            before.Close(events, _sequenceNumber);
        }
    }

    private void OpenText(JsonSlice data, EventWriter events)
    {
        var (before, text) = (_texts.Current, _texts.ForNewPart(TextAddress.Of(data)));
        ReleaseUnfinishedText(before == text ? null : before, events);
        if (!data["part"]["text"].Content.IsEmpty)
        {
            text.ReadDelta(data["part"]["text"], events);
        }
    }

    /// <summary>Snapshots that come before the deltas are normally empty.</summary>
    private void RewriteEarlyCopy(JsonSlice item, JsonEdit edit)
    {
        bool IsEditable(JsonSlice part) => context.Options.IsRewriting && IsOutputText(part) && !part["text"].Content.IsEmpty;
        foreach (var part in item["content"].Items.Where(IsEditable))
        {
            OutputText.RewriteDetached(part, edit, context);
        }
    }

    private void NoteCalls(JsonSlice response) =>
        context.Answers.Choice(0).GoesOn |= response["output"].Items.Any(ResponsesRequest.IsForClient);

    private void ReadHeader(JsonSlice response, bool isStreamed)
    {
        var isFirst = context.Report.ResponseId is null;
        context.Report.Identify(response["id"], response["model"]);
        if (isFirst)
        {
            _texts.TextLeavesFirst = StoredResponses.Begin(response, isStreamed, response["background"].IsTrue, context);
        }

        // Until its last snapshot, Perplexity gives a preset's name as the model.
        if (context.Request.Root["preset"].HasValue)
        {
            context.Answers.RecordLast();
        }

        if (ResponsesRequest.WantsJson(response))
        {
            context.Answers.NoteJsonOutput();
        }
    }

    private void ReadResponse(JsonSlice response, JsonEdit edit, EventWriter? events)
    {
        ReadHeader(response, isStreamed: events is not null);
        context.Report.NoteModel(response["model"].String);
        NoteCalls(response);
        var usage = response["usage"];
        var cached = usage["input_tokens_details"]["cached_tokens"].Int;
        var reasoning = usage["output_tokens_details"]["reasoning_tokens"].Int;
        context.Report.NoteUsage(new(usage["input_tokens"].Int, usage["output_tokens"].Int, cached, Reasoning: reasoning));
        if (response["status"].Is("failed"))
        {
            context.Report.NoteFailed();
        }

        _texts.ExpectAllAgain();
        var lastText = response["output"].Items.SelectMany(item => item["content"].Items).LastOrDefault(IsOutputText);
        foreach (var (position, item) in response["output"].Items.Index())
        {
            ReadItem(Snapshot.Response, item, position, edit, events, lastText);
        }

        RewriteJoinedText(response["output_text"], edit);
    }

    private void ReadItem(Snapshot kind, JsonSlice item, int? outputIndex, JsonEdit edit, EventWriter? events, JsonSlice lastText = default)
    {
        ReadToolCall(item, context.Sources);
        foreach (var (contentIndex, part) in item["content"].Items.Index().Where(pair => IsOutputText(pair.Item)))
        {
            var text = _texts.Take(kind, new(outputIndex, contentIndex, item["id"]), part);
            text.ReadSnapshot(part, edit, events, _sequenceNumber, endsAnswer: part.Start == lastText.Start);
        }
    }

    /// <summary>SDKs compute <c>output_text</c>, but some servers send it too.</summary>
    private void RewriteJoinedText(JsonSlice joined, JsonEdit edit)
    {
        if (!context.Options.IsRewriting || joined.String is not { } text)
        {
            return;
        }

        if (text != string.Concat(_texts.All.Select(output => output.Part.Raw.Span.ToString())))
        {
            context.RewriteDetached(joined, edit);
        }
        else if (_texts.All.Any(output => output.Part.Delivered.IsEdited))
        {
            edit.ReplaceString(joined, string.Concat(_texts.All.Select(output => output.Part.Delivered.Text.Span.ToString())));
        }
    }
}
