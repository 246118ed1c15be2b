using Citations.Core.Answers;
using Citations.Core.Bodies;
using Citations.Core.Json;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.OpenAIChat;

/// <summary>Leads each chunk's choices to their <see cref="ChatChoice"/>, and wraps the deltas that they add.</summary>
internal sealed class ChatReader(Transcript transcript) : DialectReader
{
    private readonly Choices<ChatChoice> _choices = CreateChoices(transcript, new(() => ChatRequest.References(transcript.Request.Root)));
    private readonly ChatSourceLists _lists = new(transcript);
    private string? _created;

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        var choices = data["choices"];
        if (data["error"].HasValue)
        {
            // SDKs throw on this chunk, so what is held must be out before it.
            transcript.NoteFailed();
            ReleaseHeldText(events);
        }
        else if (!choices.IsArray)
        {
            transcript.CountUnread(UnreadReason.UnknownEvent);
        }

        ReadHeader(data);
        foreach (var json in choices.Items)
        {
            var choice = _choices[json["index"].Int ?? 0];
            Insert(choice, choice.ReadDelta(json, events.Edit), events);
            _choices.NoteFinished(choice.Index, choice.IsFinished);
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit)
    {
        ReadHeader(body);
        if (body["error"].HasValue)
        {
            transcript.NoteFailed();
        }

        foreach (var (position, choice) in body["choices"].Items.Index())
        {
            _choices[choice["index"].Int ?? position].ReadMessage(choice["message"], edit);
        }
    }

    public override void ReleaseHeldText(EventWriter events)
    {
        foreach (var choice in _choices.All)
        {
            Insert(choice, choice.Finish(), events);
        }
    }

    private static Choices<ChatChoice> CreateChoices(Transcript transcript, Lazy<Dictionary<string, Source>> references) => new(transcript, index => new(transcript, index, references));

    private void ReadHeader(JsonSlice data)
    {
        // Azure's first chunk has an empty id and model.
        if (transcript.Model is null || transcript.ResponseId is null)
        {
            transcript.Identify(data["id"], data["model"]);
            _created = data["created"].HasValue && (_created is null || !data["id"].Content.IsEmpty) ? data["created"].ToJson() : _created;
            if (ChatRequest.IsSearchModel(transcript.Model))
            {
                transcript.NoteWebSearch();
            }
        }

        _lists.Read(data);
        if (data["usage"] is { HasChildren: true } usage)
        {
            transcript.NoteUsage(new(usage["prompt_tokens"].Int, usage["completion_tokens"].Int, usage["prompt_tokens_details"]["cached_tokens"].Int, Reasoning: usage["completion_tokens_details"]["reasoning_tokens"].Int));
        }
    }

    // A fresh chunk, not a copy: the Python SDK would append a repeated role to the first.
    private void Insert(ChatChoice choice, string? delta, EventWriter events)
    {
        if (delta is not null)
        {
            var (id, model) = (JsonText.Quote(transcript.ResponseId ?? ""), JsonText.Quote(transcript.Model ?? ""));
            events.Insert(
                name: null,
                $$"""{"id":{{id}},"object":"chat.completion.chunk","created":{{_created ?? "0"}},"model":{{model}},"choices":[{"index":{{choice.Index}},"delta":{{delta}},"finish_reason":null}]}""");
        }
    }
}
