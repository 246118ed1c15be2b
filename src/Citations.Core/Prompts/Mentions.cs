using Citations.Core.Requests;
using Citations.Core.SourceLists;
using Citations.Core.SourceLists.Layouts;

namespace Citations.Core.Prompts;

/// <summary>
/// Tells an invented id from one that the search for lists has missed, by looking for it in the whole request. It errs towards
/// a mention, which accuses no one.
/// </summary>
internal sealed class Mentions(List<JsonSlice> requests, List<PromptText> prompts, ListChoice choice, List<SourceList> lists, MarkerExamples examples)
{
    private const int MostIdsSearched = 32;
    private const int MostPlacesJudged = 512;
    private const int HeadReach = 48;

    private readonly Dictionary<string, bool> _isMentioned = [];

    /// <summary>Whether the request has an id anywhere but in its examples.</summary>
    public bool Has(string id)
    {
        if (!_isMentioned.ContainsKey(id) && _isMentioned.Count < MostIdsSearched)
        {
            _isMentioned[id] = prompts.Exists(prompt => IsInPrompt(id, prompt)) || IsInEarlierAnswer(id);
        }

        return _isMentioned.GetValueOrDefault(id, true);
    }

    /// <summary>The places where an id stands whole, and at most one more than are judged.</summary>
    private static List<TextRange> PlacesOf(string id, ReadOnlySpan<char> text)
    {
        List<TextRange> places = [];
        for (var at = 0; places.Count <= MostPlacesJudged && text[at..].IndexOf(id) is >= 0 and var skipped; at += skipped + id.Length)
        {
            var place = new TextRange(at + skipped, at + skipped + id.Length);
            var isJoined = (place.Start > 0 && char.IsAsciiLetterOrDigit(text[place.Start - 1]))
                || (place.End < text.Length && char.IsAsciiLetterOrDigit(text[place.End]));
            if (!isJoined)
            {
                places.Add(place);
            }
        }

        return places;
    }

    /// <summary>Any text has small numbers, so one counts only in brackets, or as the value of something.</summary>
    private static bool IsWrittenAsId(ReadOnlySpan<char> text, TextRange place)
    {
        var before = text[Math.Max(0, place.Start - 4)..place.Start].TrimEnd(' ');
        var after = text[place.End..];
        var isOpened = before is [.., '[' or '【' or '^' or '"' or '\'' or '=' or ':' or '>' or '#'];
        var isClosed = after is [] or [']' or '】' or '"' or '\'' or '\\' or '<' or '>' or '}' or '\r' or '\n', ..];
        var isFirstOfSeveral = before is [.., ':' or '='] && after is [',', not (>= '0' and <= '9'), ..];
        return !Words.IsNumber(place.In(text)) || (isOpened && isClosed) || isFirstOfSeveral || IsInGroup(text, place);
    }

    private static bool IsInGroup(ReadOnlySpan<char> text, TextRange place)
    {
        const string Group = "0123456789,;-– ";
        var before = text[Math.Max(0, place.Start - HeadReach)..place.Start];
        var after = text[place.End..Math.Min(text.Length, place.End + HeadReach)];
        return before.TrimEnd(Group) is [.., '[' or '【'] && after.TrimStart(Group) is [']' or '】', ..];
    }

    private bool IsInPrompt(string id, PromptText prompt)
    {
        var places = PlacesOf(id, prompt.Span);
        return places.Count > MostPlacesJudged || places.Exists(place =>
        {
            var isHead = Words.IsNumber(id) && IsMissedHead(prompt.Span, place);
            return (isHead || IsWrittenAsId(prompt.Span, place)) && !IsExample(id, prompt, place.Start, isHead);
        });
    }

    private bool IsMissedHead(ReadOnlySpan<char> text, TextRange number)
    {
        var start = Math.Max(0, number.Start - HeadReach);
        start += text[start..number.Start].LastIndexOf('\n') + 1;
        var line = Lines.From(text[..Math.Min(text.Length, number.End + HeadReach)], start);
        if (HeadReader.Read(text, line) is not { Number: >= 0 } head || !(head.IsField || head.Id.End == number.End))
        {
            return false;
        }

        var label = head.Label.In(text).ToString();
        return head.Kind == ListKind.Labelled
            ? Vocabulary.IsIdLabel(label) || lists.Exists(list => list.Label == label)
            : lists.Exists(list => list.Kind == head.Kind) || !lists.Exists(ListEvidence.IsFirm);
    }

    private bool IsExample(string id, PromptText prompt, int position, bool isHead)
    {
        if (lists.Exists(list => list.Covers(prompt, position)))
        {
            return false;
        }

        var isListedInExample = choice.Examples.Exists(list => list.Prompt == prompt && list.Entries.Exists(entry => entry.Ids.Contains(id)));
        var isJudgedUnescaped = prompts.Exists(inner => inner.Outer == prompt);
        return isListedInExample || isJudgedUnescaped || (examples.Ids.Contains(id) && !isHead);
    }

    /// <summary>Earlier answers can cite sources that have since left the request.</summary>
    private bool IsInEarlierAnswer(string id) => requests.SelectMany(request => Turns.In(request).Items)
        .Where(Turns.IsModels)
        .SelectMany(turn => turn.Strings())
        .Select(json => json.String)
        .Any(text => PlacesOf(id, text).Exists(place => IsWrittenAsId(text, place)));
}
