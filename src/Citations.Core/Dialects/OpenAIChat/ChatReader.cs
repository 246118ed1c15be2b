using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;
using Citations.Core.Requests;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.OpenAIChat;

/// <summary>Leads each chunk's choices to their <see cref="ChatChoice"/>, and wraps the deltas that they add.</summary>
internal sealed class ChatReader(ReaderContext context) : DialectReader
{
    /// <summary>Sources come before the text or after it, so the events between are not searched for unknown ones.</summary>
    private const int OpeningEvents = 4;

    private readonly Choices<ChatChoice> _choices =
        CreateChoices(context, new(() => ChatRequest.References(context.Request.Root, context.Sources.Listed.Texts)));
    private readonly ChatSourceLists _lists = new(context.Sources);
    private string? _created;
    private int _events;

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        var choices = data["choices"];
        if (data["error"].HasValue)
        {
            // SDKs throw on this chunk, so what is held must be out before it.
            context.Report.NoteFailed();
            ReleaseHeldText(events);
        }
        else if (!choices.IsArray && !data["object"].StartsWith("chat.completion") && !data["usage"].IsObject)
        {
            context.Report.NoteUnknownEvent();
        }

        ReadHeader(data);
        var (position, isNearAnEnd) = (0, ++_events <= OpeningEvents || !choices.HasChildren);
        foreach (var json in choices.Items)
        {
            var index = _choices.IndexOf(json, position++);
            var choice = _choices[index];
            Insert(choice, choice.ReadDelta(json, events.Edit), reason: null, events);
            _choices.NoteFinished(index, choice.IsFinished);
            isNearAnEnd |= choice.IsFinished;
        }

        if (isNearAnEnd)
        {
            CountUnreadSources(data);
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit)
    {
        ReadHeader(body);
        CountUnreadSources(body);
        if (body["error"].HasValue)
        {
            context.Report.NoteFailed();
        }

        foreach (var (position, choice) in body["choices"].Items.Index())
        {
            _choices[choice["index"].Int ?? position].ReadMessage(choice, edit);
        }
    }

    public override void ReleaseHeldText(EventWriter events)
    {
        foreach (var choice in _choices.All)
        {
            var (delta, reason) = choice.Finish();
            Insert(choice, delta, reason, events);
        }
    }

    private static Choices<ChatChoice> CreateChoices(ReaderContext context, Lazy<Dictionary<string, Source>> references) =>
        new(context, context.Request.Root["n"].Or(context.Request.Root["num_return_sequences"]), index => new(context, index, references));

    private void CountUnreadSources(JsonSlice data)
    {
        if (UnreadSources.AreIn(data))
        {
            context.Report.NoteUnknownCitation();
        }
    }

    private void ReadHeader(JsonSlice data)
    {
        // Azure's first chunk has an empty id and model.
        if (context.Report.Model is null || context.Report.ResponseId is null)
        {
            context.Report.Identify(data["id"], data["model"]);
            _created = data["created"].HasValue && (_created is null || !data["id"].Content.IsEmpty) ? data["created"].ToJson() : _created;
            if (ModelNames.Searches(context.Report.Model))
            {
                context.Sources.NoteWebSearch();
            }
        }

        _lists.Read(data);
        if (data["usage"] is { HasChildren: true } usage)
        {
            var cached = usage["prompt_tokens_details"]["cached_tokens"].Int;
            var reasoning = usage["completion_tokens_details"]["reasoning_tokens"].Int;
            context.Report.NoteUsage(new(usage["prompt_tokens"].Int, usage["completion_tokens"].Int, cached, Reasoning: reasoning));
        }
    }

    // A fresh chunk, not a copy: the Python SDK would append a repeated role to the first.
    private void Insert(ChatChoice choice, JsonFields? delta, string? reason, EventWriter events)
    {
        if (delta is not null || reason is not null)
        {
            var entry = new JsonFields().Add("index", choice.LastIndex).Add("delta", delta ?? new()).AddJson("finish_reason", reason ?? "null");
            var chunk = new JsonFields().Add("id", context.Report.ResponseId ?? "")
                .Add("object", "chat.completion.chunk")
                .AddJson("created", _created ?? "0")
                .Add("model", context.Report.Model ?? "");
            events.Insert(name: null, chunk.AddList("choices", entry));
        }
    }
}
