using System.Text.Json;
using Citations.Core.Lookups;

namespace Citations.Core.Dialects.Shared;

/// <summary>Makes a response that is fetched again come out as it did the first time, and give its records only once.</summary>
internal static class StoredResponses
{
    /// <summary>Whether a request gets or cancels one, by its id under the dialect's path.</summary>
    public static bool AreFetchedBy(string method, ReadOnlySpan<char> path, Dialect dialect)
    {
        var stored = method == "GET" ? path : method == "POST" && path.EndsWith("/cancel") ? path[..^"/cancel".Length] : default;
        return stored.LastIndexOf('/') is > 0 and var slash && dialect.OwnsPath(stored[..slash]);
    }

    /// <summary>Called with the response's first snapshot. Returns whether it is fetched again, and was streamed the first time.</summary>
    public static bool Begin(JsonSlice response, bool isStreamed, bool showsBackground, ReaderContext context)
    {
        var (id, request, memory) = (context.Report.ResponseId, context.Request.Root, context.Info.Memory?.Responses);
        var key = $"{context.Info.Route} {id}";
        var original = context.Info.Retrieval is not null && memory is not null && memory.TryRecall(key, out Original? found) ? found : null;
        var isBackground = showsBackground || request["background"].IsTrue || original is { IsBackground: true };

        // A background response may be seen only when it is fetched, and any number of times,
        // so its ids are derived and the journal drops repeats.
        var seed = isBackground && id is not null ? key : null;
        if (context.Info.Retrieval is null)
        {
            context.Report.NoteStored(seed, makesRecords: true);
            var isStored = id is not null && request["store"].Type != JsonTokenType.False;
            if (isStored && (context.Options.IsRewriting || isBackground))
            {
                var sources = context.Sources.Request;
                var kept = sources.HasAny || isBackground ? sources : sources.WithoutText();
                memory?.Keep(key, new Original(kept, isStreamed, isBackground), kept.Size);
            }

            return false;
        }

        var hasAnswer = isStreamed || response["status"].String is not ("queued" or "in_progress");
        context.Report.NoteStored(seed, makesRecords: seed is not null && hasAnswer);
        if (original is null)
        {
            return false;
        }

        context.Sources.UseRequestOf(original.Request);
        return original.WasStreamed;
    }

    private sealed record Original(RequestSources Request, bool WasStreamed, bool IsBackground);
}
