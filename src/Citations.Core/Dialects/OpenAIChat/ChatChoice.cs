using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.OpenAIChat;

/// <summary>One choice of a completion. All of its content is one part.</summary>
internal sealed class ChatChoice(ReaderContext context, int index, Lazy<Dictionary<string, Source>> references)
{
    private readonly List<(string Json, Annotation? Annotation)> _withheld = [];
    private readonly FinishReasons _reasons = new();
    private AnswerPart? _part;
    private int? _lastIndex;
    private bool _hasSentAnnotations;

    /// <summary>The index that the upstream last gave it, under which the client expects its next text.</summary>
    public int LastIndex => _lastIndex ?? index;

    public bool IsFinished => _reasons.HasSeenOne;

    /// <summary>OpenRouter can leave Perplexity's source list out, and send it only as annotations without a position, in the same order.</summary>
    private bool NumbersAnnotations => context.Report.Model?.StartsWith("perplexity/", StringComparison.Ordinal) == true;

    private AnswerPart Part => _part ??= context.Answers.Choice(index).OpenPart();

    public void ReadMessage(JsonSlice choice, JsonEdit edit)
    {
        var message = choice["message"];
        BrowsedPages.Read(message["executed_tools"], context.Sources);
        var lastText = ReadContent(message["content"], edit, isStreamed: false);
        var annotations = ReadAnnotations(message);
        Part.Close();
        Part.Answer.GoesOn = CallsTool(message, choice["finish_reason"]);
        if (lastText.IsString)
        {
            Part.Answer.AppendFooter(Part);
            Part.Send(lastText, edit);
        }

        annotations.ForEach(pair => pair.Json.Move(pair.Annotation, edit));
        if (AddedAnnotations().ToList() is { Count: > 0 } added)
        {
            edit.AddItems(message, "annotations", string.Join(',', added));
        }
    }

    /// <summary>Reads one chunk's share of this choice. Returns a delta to send before the chunk, if it has no room for what is ready.</summary>
    public JsonFields? ReadDelta(JsonSlice choice, JsonEdit edit)
    {
        var delta = choice["delta"];
        if (delta["executed_tools"].HasChildren)
        {
            BrowsedPages.Read(delta["executed_tools"], context.Sources);
        }

        var lastText = ReadContent(delta["content"], edit, isStreamed: true);
        var annotations = delta["annotations"].HasChildren ? ReadAnnotations(delta) : null;
        var (reason, copy, hasText) = (choice["finish_reason"], choice["message"]["content"], !lastText.Content.IsEmpty);
        var ends = _reasons.EndsText(reason, hasText ? _part : null, looksLast: copy.IsString);
        _lastIndex = choice["index"].Int ?? _lastIndex;
        if (_part is null)
        {
            return null;
        }

        // A relay that runs the tools itself carries on with the text in the same turn.
        _part.Answer.GoesOn = CallsTool(delta, reason) || (_part.Answer.GoesOn && !hasText);
        if (ends)
        {
            _part.Close();
            _part.Answer.AppendFooter(_part);
        }
        else if (_reasons.Withholds(reason, _part))
        {
            edit.Replace(reason, "null");
        }

        _part.Send(lastText, edit);
        if (annotations is not null)
        {
            SendAnnotations(delta, annotations, edit);
        }

        if (!_part.TryRewriteCopy(copy, edit))
        {
            context.RewriteDetached(copy, edit);
        }

        return ends ? TakeRest(withAnnotations: !_hasSentAnnotations || annotations is not null) : null;
    }

    /// <summary>Ends the choice. Returns a delta with whatever it still held, and the finish reason that waited for it.</summary>
    public (JsonFields? Delta, string? Reason) Finish()
    {
        _part?.Close();
        if (_part is not null && context.Report.IsComplete)
        {
            _part.Answer.AppendFooter(_part);
        }

        return (TakeRest(withAnnotations: !_hasSentAnnotations), _reasons.TakeOwed());
    }

    private static bool CallsTool(JsonSlice message, JsonSlice reason) =>
        (message["tool_calls"].HasChildren && message["tool_calls"].Items.Any(IsCall))
        || !message["function_call"]["name"].Content.IsEmpty
        || (reason.IsString && IsUnfinished(reason));

    // Some relays send a call with empty fields on every chunk.
    private static bool IsCall(JsonSlice call) => !call["id"].Content.IsEmpty || !call["function"]["name"].Content.IsEmpty;

    // Routers pass Anthropic's reasons on.
    private static bool IsUnfinished(JsonSlice reason) => reason.String is "tool_calls" or "function_call" or "tool_use" or "pause_turn";

    /// <summary>Returns the last piece of text, which the caller sends once it knows what else goes there.</summary>
    private JsonSlice ReadContent(JsonSlice content, JsonEdit edit, bool isStreamed)
    {
        var last = default(JsonSlice);
        if (content.IsString)
        {
            Part.LoadNext(ref last, content, edit, isStreamed);
        }

        // Mistral's content can be a list of text, thinking and references.
        foreach (var chunk in content.Items)
        {
            if (chunk["type"].Is("text"))
            {
                Part.LoadNext(ref last, chunk["text"], edit, isStreamed);
            }
            else if (chunk["type"].Is("reference"))
            {
                ReadReference(chunk);
            }
            else if (chunk["type"].Is("tool_reference"))
            {
                context.Report.NoteUnknownCitation();
            }
        }

        return last;
    }

    private void ReadReference(JsonSlice reference)
    {
        var ids = reference["reference_ids"].Items.Select(id => id.String ?? id.ToJson()).Distinct();
        Part.CiteHere(ids.Select(id => Describe(id, reference)));
    }

    private NativeCitation Describe(string id, JsonSlice reference)
    {
        // That the ids are keys in a tool's result is not documented, so one that is not found accuses no one.
        var found = references.Value.GetValueOrDefault(id);
        return new("reference", found ?? new() { Id = id }, reference.ToJson())
        {
            Check = found is null ? Check.Unchecked("no tool result in the request has this key") : Check.Resolved,
            IsKnown = found is not null,
        };
    }

    private List<(OpenAIAnnotation Json, Annotation? Annotation)> ReadAnnotations(JsonSlice owner) =>
        OpenAIAnnotation.ReadAll(owner["annotations"], Part, context, NumbersAnnotations);

    private void SendAnnotations(JsonSlice delta, List<(OpenAIAnnotation Json, Annotation? Annotation)> annotations, JsonEdit edit)
    {
        var mustWait = context.Options.Annotates || _withheld.Count > 0 || annotations.Exists(pair => pair.Annotation is { IsPlaced: false });
        if (!context.Options.IsRewriting || !mustWait)
        {
            annotations.ForEach(pair => pair.Json.Move(pair.Annotation, edit));
            return;
        }

        // Offsets cannot be moved until their text has come, and ours must go out together with the provider's.
        _withheld.AddRange(delta["annotations"].Items.Zip(annotations, (item, pair) => (item.ToJson(), pair.Annotation)));
        context.Retain(2L * delta["annotations"].Bytes.Length);
        edit.Remove(delta, "annotations");
    }

    private IEnumerable<string> AddedAnnotations() =>
        Part.AddedAnnotations
            .Select(added => JsonFields.OfType("url_citation").Add("url_citation", OpenAIAnnotation.WithUrl(new(), added)).ToString());

    // A second delta.annotations overwrites the first in OpenAI's SDK, so all of them go out in one chunk.
    private string? AllAnnotations()
    {
        var items = _withheld.Select(pair => OpenAIAnnotation.Moved(pair.Annotation, pair.Json)).Concat(AddedAnnotations()).ToList();
        _hasSentAnnotations |= items.Count > 0;
        return items.Count == 0 ? null : string.Join(',', items);
    }

    private JsonFields? TakeRest(bool withAnnotations)
    {
        var text = _part?.TakeUnsentJson();
        if (withAnnotations && _part is not null && AllAnnotations() is { } annotations)
        {
            return new JsonFields().AddJson("content", text ?? "\"\"").AddList("annotations", annotations);
        }

        return text is null ? null : new JsonFields().AddJson("content", text);
    }
}
