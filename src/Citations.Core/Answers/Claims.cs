using System.Buffers;
using Citations.Core.Markdown;
using Citations.Core.Markers.Syntaxes;

namespace Citations.Core.Answers;

/// <summary>Finds the words that a marker or a point annotation is there to support.</summary>
internal static class Claims
{
    private const int LongestClaim = 4096;
    private const string Closers = "\"')]*_`”’」』）" + WordMarkers.BareDelimiters;

    private static readonly SearchValues<char> Breaks = SearchValues.Create(".!?\n。！？।");
    private static readonly string[] Abbreviations =
        ["Mr", "Mrs", "Ms", "Dr", "Prof", "St", "vs", "No", "Fig", "approx", "Jan", "Feb", "Aug", "Sept", "Oct", "Nov", "Dec"];

    /// <summary>
    /// The sentence that ends at a position. It starts after the previous marker; markers with no words between them,
    /// or only "and", share one.
    /// </summary>
    public static TextRange? Before(ReadOnlySpan<char> text, int position, Place? previous)
    {
        var floor = Math.Max(previous?.Range.End ?? 0, position - LongestClaim);
        if (previous is not null && (!HasWords(text[floor..position]) || text[floor..position].Trim(" ,") is "and" or "or"))
        {
            return previous.Claim;
        }

        floor += floor < position && char.IsLowSurrogate(text[floor]) ? 1 : 0;
        var sentence = text[floor..position].TrimEnd().TrimEnd(" ([" + WordMarkers.BareDelimiters);
        var end = floor + sentence.Length;
        sentence = sentence[StartOfLastSentence(sentence)..];
        var words = sentence.TrimStart(" \t\r\n,;:、，" + WordMarkers.BareDelimiters);
        words = words[MarkdownLine.PrefixLength(words)..];
        words = words.TrimStart('#') is [' ', .. var heading] ? heading : words;
        return HasWords(words) ? new(end - words.Length, end) : null;
    }

    /// <summary>Whether this text after a marker keeps the next marker from sharing its claim, however it goes on.</summary>
    public static bool StartsAnother(ReadOnlySpan<char> text) =>
        HasWords(text) && text.Trim(" ,") is not ("a" or "an" or "and" or "o" or "or");

    private static bool HasWords(ReadOnlySpan<char> text)
    {
        foreach (var character in text)
        {
            if (char.IsLetterOrDigit(character) || char.IsSurrogate(character))
            {
                return true;
            }
        }

        return false;
    }

    private static bool CanFollowLastWord(char character) =>
        Breaks.Contains(character) || Closers.Contains(character) || char.IsWhiteSpace(character);

    private static int StartOfLastSentence(ReadOnlySpan<char> text)
    {
        var lastWord = text.Length;
        while (lastWord > 0 && CanFollowLastWord(text[lastWord - 1]))
        {
            lastWord--;
        }

        for (var stop = lastWord; (stop = text[..stop].LastIndexOfAny(Breaks)) >= 0;)
        {
            var next = text[stop] == '\n' ? stop + 1 : text.Length - text[(stop + 1)..].TrimStart(Closers).Length;
            if (text[stop] is not ('.' or '!' or '?') || EndsSentence(text[..stop], text[stop], text[next..]))
            {
                return next;
            }
        }

        return 0;
    }

    private static bool EndsSentence(ReadOnlySpan<char> before, char stop, ReadOnlySpan<char> after)
    {
        if (after.IsEmpty || !char.IsWhiteSpace(after[0]))
        {
            return false;
        }

        var word = before[(before.LastIndexOfAny(" \n(") + 1)..];
        var isInitials = word is [.., '.', _] && char.IsLetter(word[^1]);
        var name = word is [>= 'A' and <= 'Z'] ? before[..^1].TrimEnd() : default;
        var isMiddleInitial = name.Contains(' ') && char.IsUpper(name[name.LastIndexOf(' ') + 1]);
        return stop != '.' || !(isInitials || isMiddleInitial || Abbreviations.Contains(word.ToString()));
    }
}
