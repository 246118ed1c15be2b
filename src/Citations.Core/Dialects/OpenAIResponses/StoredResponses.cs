using Citations.Core.Answers;
using Citations.Core.Json;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>Makes a response that is fetched again come out as it did the first time, and give its records only once.</summary>
internal static class StoredResponses
{
    /// <summary>Called once, with the response's first snapshot.</summary>
    public static void Begin(JsonSlice response, bool isStreamed, Transcript transcript)
    {
        var (info, key) = (transcript.Info, $"{transcript.Info.Route} {transcript.ResponseId}");
        var isBackground = response["background"].IsTrue || transcript.Request.Root["background"].IsTrue;

        // A background response may be seen only when it is fetched, and any number of times, so its ids are derived and the journal drops repeats.
        transcript.RecordIdSeed = isBackground && transcript.ResponseId is not null ? key : null;
        if (info.IsRetrieval)
        {
            transcript.MakesRecords = transcript.RecordIdSeed is not null && (isStreamed || response["status"].String is not ("queued" or "in_progress"));
            if (info.Memory?.Responses.TryRecall(key, out Original? original) == true)
            {
                transcript.UseRequestOf(original.Request);
                transcript.TextLeavesFirst = original.WasStreamed;
            }
        }
        else if (transcript.ResponseId is not null && (transcript.IsRewriting || isBackground) && transcript.Request.Root["store"].Type != System.Text.Json.JsonTokenType.False)
        {
            var request = transcript.RequestSources.HasAny || isBackground ? transcript.RequestSources : transcript.RequestSources.WithoutText();
            info.Memory?.Responses.Keep(key, new Original(request, isStreamed), request.Size);
        }
    }

    private sealed record Original(RequestSources Request, bool WasStreamed);
}
