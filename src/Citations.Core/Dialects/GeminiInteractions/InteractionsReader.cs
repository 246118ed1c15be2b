using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;

namespace Citations.Core.Dialects.GeminiInteractions;

/// <summary>The text of each <c>model_output</c> step is a part. Only a step's start says what it is.</summary>
internal sealed class InteractionsReader : DialectReader
{
    private const string StepStart = "step.start";
    private const string StepDelta = "step.delta";
    private const string StepStop = "step.stop";

    private readonly ReaderContext _context;
    private readonly Answer _answer;
    private readonly EarlyEvents _early;
    private readonly List<InteractionText> _texts = [];
    private int _textIndex;
    private int _nextIndex;
    private bool _isOutput = true;
    private bool _hasOpenText;
    private bool _isWaiting;

    public InteractionsReader(ReaderContext context)
    {
        (_context, _answer) = (context, context.Answers.Choice(0));
        _early = new(context, StepDelta, (data, edit) => _texts[^1].ReadAnnotations(data["delta"]["annotations"], edit));
    }

    /// <summary>A stream that resumes starts inside its text, which no offset would then fit.</summary>
    private bool IsResumed => _context.Info.Retrieval is not null && _context.Report.ResponseId is null;

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        var type = data["event_type"];
        if (type.Is(StepDelta) && !IsResumed)
        {
            ReadDelta(data, events);
        }
        else if (type.Is(StepStart) && !IsResumed)
        {
            StartStep(data, events);
        }
        else if (type.Is(StepStop) && !IsResumed)
        {
            CloseText(events);
        }
        else if (type.Is("interaction.created"))
        {
            ReadHeader(data["interaction"], isStreamed: true);
        }
        else if (type.Is("interaction.completed"))
        {
            Complete(data["interaction"], events);
        }
        else if (type.Is("error"))
        {
            _context.Report.NoteFailed();
            _context.Report.NoteLastEvent();
        }
        else if (!type.Is("interaction.status_update"))
        {
            _context.Report.NoteUnknownEvent();
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit)
    {
        var wasStreamed = ReadHeader(body, isStreamed: false);
        ReadEnding(body);
        InteractionSnapshot.Read(body["steps"], _context, edit, textLeavesFirst: wasStreamed);
        if (body["outputs"].HasChildren && !body["steps"].HasValue)
        {
            _context.Report.NoteUnknownEvent();
        }
    }

    /// <summary>A search's steps can follow the answer, and wait with its end.</summary>
    public override bool WaitsForFooter(JsonSlice data, EventWriter events)
    {
        var type = data["event_type"];
        if (!_isWaiting && type.Is(StepStop) && _hasOpenText)
        {
            CloseText(events);
            return _isWaiting = _answer.HasFooter;
        }

        return _isWaiting && (type.Is(StepStop) || InteractionsRequest.IsHosted(data["step"].Or(data["delta"])["type"]));
    }

    public override void EndWait(JsonSlice next, EventWriter events)
    {
        _isWaiting = false;
        _answer.GoesOn |= GoesOn(next["interaction"]);
        if (!next["event_type"].Is(StepStart) || InteractionsRequest.IsHosted(next["step"]["type"]))
        {
            _answer.AppendFooter(_texts[^1].Part);
            SendUnsent(events);
        }
    }

    public override void ReleaseHeldText(EventWriter events) => CloseText(events);

    private static bool GoesOn(JsonSlice interaction) => interaction["status"].Is("requires_action") || interaction["status"].Is("requires_continuation");

    private static JsonFields NewEvent(string type, int index) => new JsonFields().Add("event_type", type).Add("index", index);

    /// <summary>Returns whether it is fetched again, and was streamed the first time.</summary>
    private bool ReadHeader(JsonSlice interaction, bool isStreamed)
    {
        var isFirst = _context.Report.ResponseId is null;
        _context.Report.Identify(interaction["id"], interaction["model"].Or(interaction["agent"]));
        if (InteractionsRequest.WantsJson(interaction))
        {
            _context.Answers.NoteJsonOutput();
        }

        // A fetched interaction does not say that it ran in the background, but this agent has no other way.
        var showsBackground = _context.Info.Retrieval is not null && interaction["agent"].StartsWith("deep-research");
        return isFirst && StoredResponses.Begin(interaction, isStreamed, showsBackground, _context);
    }

    private void ReadEnding(JsonSlice interaction)
    {
        var (usage, thoughts) = (interaction["usage"], interaction["usage"]["total_thought_tokens"].Int);
        var output = usage["total_output_tokens"].Int + (thoughts ?? 0);
        _context.Report.NoteUsage(new(usage["total_input_tokens"].Int, output, usage["total_cached_tokens"].Int, Reasoning: thoughts));
        _answer.GoesOn |= GoesOn(interaction);
        if (interaction["status"].Is("failed"))
        {
            _context.Report.NoteFailed();
        }
    }

    private void StartStep(JsonSlice data, EventWriter events)
    {
        var step = data["step"];
        CloseText(events);
        _nextIndex = Math.Max(_nextIndex, (data["index"].Int ?? _nextIndex) + 1);
        _isOutput = step["type"].Is("model_output");
        _answer.GoesOn |= step["type"].Is("function_call");
        InteractionSnapshot.ReadResults(step, _context);
        foreach (var content in step["content"].Items.Where(content => _isOutput && content["type"].Is("text")))
        {
            ReadText(data, content["text"], events.Edit);
            _texts.LastOrDefault()?.ReadAnnotations(content["annotations"], events.Edit);
        }
    }

    private void ReadDelta(JsonSlice data, EventWriter events)
    {
        var delta = data["delta"];
        if (_isOutput && delta["type"].Is("text"))
        {
            ReadText(data, delta["text"], events.Edit);
            _texts.LastOrDefault()?.ReadAnnotations(delta["annotations"], events.Edit);
        }
        else if (delta["annotations"].HasChildren && (_isOutput || data["index"].Int == _textIndex))
        {
            if (_texts.Count == 0 || data["index"].Int > _textIndex)
            {
                OpenText(data);
            }

            _early.Read(data, events);
        }
        else
        {
            InteractionSnapshot.ReadResults(delta, _context);
        }
    }

    private InteractionText OpenText(JsonSlice data)
    {
        if (!_hasOpenText)
        {
            _texts.Add(new(_context, _texts.LastOrDefault()));
        }

        (_hasOpenText, _textIndex) = (true, data["index"].Int ?? _textIndex);
        return _texts[^1];
    }

    private void ReadText(JsonSlice data, JsonSlice text, JsonEdit edit)
    {
        if (!text.Content.IsEmpty)
        {
            var part = OpenText(data).Part;
            part.Append(text);
            part.Send(text, edit);
        }
    }

    private void CloseText(EventWriter events)
    {
        if (!_hasOpenText)
        {
            return;
        }

        _hasOpenText = false;
        _texts[^1].Part.Close();
        SendUnsent(events);
        _early.Release(events);
        if (_texts[^1].WriteOurs() is { } ours)
        {
            InsertDelta(JsonFields.OfType("text_annotation_delta").AddList("annotations", ours), events);
        }
    }

    private void Complete(JsonSlice interaction, EventWriter events)
    {
        var wasResumed = IsResumed;
        CloseText(events);
        ReadHeader(interaction, isStreamed: true);
        ReadEnding(interaction);
        if (_texts.Count > 0)
        {
            SendFooterStep(events);
            InteractionSnapshot.Repeat(interaction["steps"], _texts, _context, events.Edit);
        }
        else if (!wasResumed)
        {
            InteractionSnapshot.Read(interaction["steps"], _context, events.Edit, textLeavesFirst: false);
        }

        _context.Report.NoteCompleted();
        _context.Report.NoteLastEvent();
    }

    /// <summary>For an answer whose last text had to stop before it was known to be the last.</summary>
    private void SendFooterStep(EventWriter events)
    {
        _answer.AppendFooter(_texts[^1].Part);
        if (_texts[^1].Part.TakeUnsentJson() is { } footer)
        {
            _textIndex = Math.Max(_nextIndex, _textIndex + 1);
            events.Insert(StepStart, NewEvent(StepStart, _textIndex).Add("step", JsonFields.OfType("model_output")));
            InsertDelta(JsonFields.OfType("text").AddJson("text", footer), events);
            events.Insert(StepStop, NewEvent(StepStop, _textIndex));
        }
    }

    private void SendUnsent(EventWriter events)
    {
        if (_texts[^1].Part.TakeUnsentJson() is { } text)
        {
            InsertDelta(JsonFields.OfType("text").AddJson("text", text), events);
        }
    }

    private void InsertDelta(JsonFields delta, EventWriter events) => events.Insert(StepDelta, NewEvent(StepDelta, _textIndex).Add("delta", delta));
}
