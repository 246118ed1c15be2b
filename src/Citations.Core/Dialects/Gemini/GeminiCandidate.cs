using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;

namespace Citations.Core.Dialects.Gemini;

/// <summary>One candidate. Its offsets count through all of its text that is not a thought, so that text is one part.</summary>
internal sealed class GeminiCandidate
{
    private readonly ReaderContext _context;
    private readonly AnswerPart _part;
    private readonly GeminiGrounding _grounding;
    private readonly FinishReasons _reasons = new();
    private int _index;
    private string? _usage;

    public GeminiCandidate(ReaderContext context, int index)
    {
        (_context, _index, _part) = (context, index, context.Answers.Choice(index).OpenPart());
        _grounding = new(context, _part);
    }

    public void ReadWhole(JsonSlice candidate, JsonEdit edit)
    {
        List<(JsonSlice Text, int Start)> pieces = [];
        foreach (var piece in candidate["content"]["parts"].Items)
        {
            _grounding.PieceStarts.Add(_part.Raw.Length);
            if (IsAnswerText(piece))
            {
                pieces.Add((piece["text"], _part.Raw.Length));
                _part.Load(piece["text"]);
            }
        }

        var spans = _grounding.Read(candidate);
        _part.Close();
        _part.Answer.GoesOn = GoesOn(candidate);
        _part.Answer.AppendFooter(_part);
        foreach (var (index, (text, start)) in pieces.Index().Where(_ => _part.Delivered.IsEdited))
        {
            var end = index + 1 < pieces.Count ? _grounding.DeliveredStartOf(pieces[index + 1].Start) : _part.Delivered.Text.Length;
            edit.ReplaceString(text, _part.Delivered.Text.Span[_grounding.DeliveredStartOf(start)..end]);
        }

        _grounding.Move(spans, edit);
        _grounding.AddOurs(candidate, edit);
    }

    public void ReadChunk(JsonSlice candidate, JsonSlice usage, EventWriter events)
    {
        var (last, edit) = (default(JsonSlice), events.Edit);
        foreach (var piece in candidate["content"]["parts"].Items)
        {
            if (IsAnswerText(piece))
            {
                _part.LoadNext(ref last, piece["text"], edit, isStreamed: true);
            }
        }

        var spans = _grounding.Read(candidate);
        var reason = candidate["finishReason"];
        var finishes = _reasons.EndsText(reason, last.IsString ? _part : null, looksLast: spans is { Count: > 0 });
        _index = candidate["index"].Int ?? _index;
        _part.Answer.GoesOn |= GoesOn(candidate);
        if (finishes)
        {
            _part.Close();
            _part.Answer.AppendFooter(_part);
        }
        else if (_reasons.Withholds(reason, _part))
        {
            // Clients take the usage from the last chunk, which will now be ours.
            edit.Remove(candidate, "finishReason");
            _usage = usage.HasValue ? usage.ToJson() : null;
        }

        // A text that is edited down to nothing stays as "": a chunk with no parts would take the whole turn out of the SDK's history.
        _part.Send(last, edit);
        _grounding.Move(spans, edit);
        if (finishes)
        {
            SendRest(events, metadata: null, reason: null);
            _grounding.AddOurs(candidate, edit);
        }
    }

    /// <summary>For a stream whose text no finish reason has ended.</summary>
    public void Finish(EventWriter events)
    {
        _part.Close();
        if (_reasons.HasSeenOne)
        {
            _part.Answer.AppendFooter(_part);
        }

        SendRest(events, _grounding.TakeOursAsMetadata(), _reasons.TakeOwed());
    }

    // An empty piece is there to carry a signature, and is left to do only that.
    private static bool IsAnswerText(JsonSlice piece) => !piece["text"].Content.IsEmpty && !piece["thought"].IsTrue;

    private static bool GoesOn(JsonSlice candidate)
    {
        foreach (var piece in candidate["content"]["parts"].Items)
        {
            if (piece["functionCall"].HasValue)
            {
                return true;
            }
        }

        return candidate["continuationToken"].HasValue || candidate["finishReason"].Is("CONTINUATION");
    }

    private void SendRest(EventWriter events, string? metadata, string? reason)
    {
        if ((_part.TakeUnsentJson() ?? ((metadata ?? reason) is null ? null : "\"\"")) is { } text)
        {
            var content = new JsonFields().Add("role", "model").AddList("parts", new JsonFields().AddJson("text", text));
            var candidate = new JsonFields().Add("content", content).Add("index", _index)
                .AddJson("groundingMetadata", metadata)
                .AddJson("finishReason", reason);
            var chunk = new JsonFields().AddList("candidates", candidate)
                .AddJson("usageMetadata", reason is null ? null : _usage)
                .Add("modelVersion", _context.Report.Model ?? "")
                .Add("responseId", _context.Report.ResponseId ?? "");
            events.Insert(name: null, chunk);
        }
    }
}
