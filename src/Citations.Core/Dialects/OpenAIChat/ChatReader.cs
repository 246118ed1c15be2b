using Citations.Core.Answers;
using Citations.Core.Bodies;
using Citations.Core.Json;

namespace Citations.Core.Dialects.OpenAIChat;

/// <summary>Leads each chunk's choices to their <see cref="ChatChoice"/>, and wraps the deltas that they add.</summary>
internal sealed class ChatReader(Transcript transcript) : DialectReader
{
    private readonly Dictionary<int, ChatChoice> _choices = [];
    private readonly ChatSourceLists _lists = new(transcript);
    private int _finishedChoices;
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
            var choice = ChoiceAt(json["index"].Int ?? 0);
            var wasFinished = choice.IsFinished;
            Insert(choice, choice.ReadDelta(json, events.Edit), events);

            // Perplexity sends no [DONE].
            if (choice.IsFinished && !wasFinished && ++_finishedChoices == _choices.Count)
            {
                transcript.NoteCompleted();
            }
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
            new ChatChoice(transcript, choice["index"].Int ?? position).ReadMessage(choice["message"], edit);
        }
    }

    public override void ReleaseHeldText(EventWriter events)
    {
        foreach (var choice in _choices.Values)
        {
            Insert(choice, choice.Finish(), events);
        }
    }

    private ChatChoice ChoiceAt(int index)
    {
        if (!_choices.TryGetValue(index, out var choice))
        {
            _choices[index] = choice = new(transcript, index);
            transcript.Retain(256);
        }

        return choice;
    }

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
