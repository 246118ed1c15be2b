using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;

namespace Citations.Core.Dialects.Gemini;

/// <summary>A chunk has the same shape as a plain response. This leads each candidate in either to its <see cref="GeminiCandidate"/>.</summary>
internal sealed class GeminiReader(ReaderContext context) : DialectReader
{
    private readonly Choices<GeminiCandidate> _candidates =
        new(context, GeminiRequest.CandidateCount(context.Request.Root), index => new(context, index));

    public override void ReadEvent(JsonSlice data, EventWriter events) => Read(data, events.Edit, events);

    public override void ReadBody(JsonSlice body, JsonEdit edit) => Read(body, edit, events: null);

    public override void ReleaseHeldText(EventWriter events)
    {
        foreach (var candidate in _candidates.All)
        {
            candidate.Finish(events);
        }
    }

    private void Read(JsonSlice data, JsonEdit edit, EventWriter? events)
    {
        context.Report.Identify(data["responseId"], data["modelVersion"]);
        if (data["error"].HasValue)
        {
            context.Report.NoteFailed();
            context.Report.NoteLastEvent();
        }
        else if (data["promptFeedback"]["blockReason"].HasValue)
        {
            context.Report.NoteCompleted();
        }
        else if (!data["candidates"].IsArray && !data["usageMetadata"].HasValue)
        {
            context.Report.NoteUnknownEvent();
        }

        var (position, isLast) = (0, events is null);
        foreach (var json in data["candidates"].Items)
        {
            var index = _candidates.IndexOf(json, position);
            var finishes = events is null || FinishReasons.IsOne(json["finishReason"]);
            if (events is null)
            {
                _candidates[index].ReadWhole(json, edit);
            }
            else
            {
                _candidates[index].ReadChunk(json, data["usageMetadata"], events);
            }

            (position, isLast) = (position + 1, isLast || finishes);
            _candidates.NoteFinished(index, finishes);
        }

        // Every chunk repeats the usage so far.
        if (data["usageMetadata"] is { HasChildren: true } usage && (isLast || position == 0))
        {
            var thoughts = usage["thoughtsTokenCount"].Int;
            var (input, output) = (usage["promptTokenCount"].Int, usage["candidatesTokenCount"].Int + (thoughts ?? 0));
            context.Report.NoteUsage(new(input, output, usage["cachedContentTokenCount"].Int, Reasoning: thoughts));
        }
    }
}
