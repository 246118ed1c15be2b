using Citations.Core.Lookups;
using Citations.Core.Requests;

namespace Citations.Core.Reporting;

/// <summary>Finds what the user last asked.</summary>
internal static class Question
{
    private const int LongestEnd = 4_000;

    /// <summary>An application sends messages in the user's name too: sources, tools' results and reminders.</summary>
    public static string? In(JsonSlice request, RequestSources sources)
    {
        var all = Turns.In(request);
        var messages = Unanswered(all.IsArray ? [.. all.Items] : [all], sources);
        var hasOwn = messages.Exists(message => message.Kind != AskedKind.Aside);
        var words = messages.Where(message => !hasOwn || message.Kind != AskedKind.Aside).Select(message => message.Words);
        return messages.Count == 0 ? null : Surrogates.Mend(Shorten(string.Join(PromptTemplate.Gap, words.Reverse())));
    }

    /// <summary>Newest first, back to one that is surely the user's. An answer is passed only if nothing but sources follows it.</summary>
    private static List<Asked> Unanswered(List<JsonSlice> turns, RequestSources sources)
    {
        List<Asked> messages = [];
        var hasPicture = false;
        for (var index = turns.Count - 1; index >= 0 && messages is not [.., { Kind: AskedKind.Own }]; index--)
        {
            if ((messages.Count > 0 || hasPicture) && IsAnswer(turns[index], next: turns[index + 1]))
            {
                break;
            }

            if (IsUsers(turns[index]))
            {
                var texts = TextsOf(turns[index]).Select(text => SourceCuts.Around(text, sources)).ToList();
                hasPicture |= texts.Count == 0;
                messages.AddRange(PromptTemplate.AskedIn(texts) is { Words.Length: > 0 } asked ? [asked] : []);
            }
        }

        return messages;
    }

    /// <summary>A turn that a tool's result follows is only a step towards one.</summary>
    private static bool IsAnswer(JsonSlice turn, JsonSlice next)
    {
        var isMessage = next["role"].Is("user") || next["type"].Is("user_input") || next["role"].Is("system") || next["role"].Is("developer");
        return Turns.IsModels(turn) && isMessage && !PartsOf(next).Exists(Turns.IsToolResult);
    }

    private static bool IsUsers(JsonSlice turn)
    {
        var carriesResults = PartsOf(turn).Exists(Turns.IsToolResult) && !TextsOf(turn).Any();
        return Turns.IsUsers(turn) && !carriesResults;
    }

    private static List<JsonSlice> PartsOf(JsonSlice turn)
    {
        var content = turn["content"].Or(turn["parts"]).Or(turn);
        return content.IsArray ? [.. content.Items] : [content];
    }

    private static IEnumerable<JsonSlice> TextsOf(JsonSlice turn) =>
        PartsOf(turn).Select(part => part["text"].Or(part)).Where(text => text.IsString);

    private static string Shorten(string text) =>
        text.Length <= 2 * LongestEnd ? text : text[..LongestEnd] + PromptTemplate.Gap + text[^LongestEnd..];
}
