using Citations.Core.SourceLists;

namespace Citations.Core.Prompts;

/// <summary>The square brackets that a request has of its own. An answer that repeats one may be copying it, and not citing.</summary>
internal sealed class PromptBrackets(List<PromptText> prompts, List<SourceList> lists)
{
    private const int MostBrackets = 2048;
    private const int MostJudged = 16;
    private const int LettersCompared = 12;

    private readonly List<Bracket> _brackets = FindBrackets(prompts);

    /// <summary>Whether a passage has this bracket after the same words, and is not itself the source with that number.</summary>
    public bool IsCopied(ReadOnlySpan<char> before, ReadOnlySpan<char> bracket)
    {
        foreach (var own in _brackets)
        {
            if (own.Ahead.StartsWith(bracket) && EndAlike(own.Before, before) && ListAt(own) is { } list)
            {
                var entry = list.Entries[Math.Max(0, list.Entries.CountBelow(own.Position + 1, static entry => entry.Extent.Start) - 1)];
                return !bracket[1..^1].SequenceEqual(entry.Id);
            }
        }

        return false;
    }

    /// <summary>Whether the request has this very bracket as a word, outside its lists and its instructions.</summary>
    public bool IsAskedAbout(ReadOnlySpan<char> bracket)
    {
        var judged = 0;
        foreach (var own in _brackets)
        {
            var isSame = own.Ahead.StartsWith(bracket) && own.Before.EndsWith(' ');
            if (isSame && judged++ < MostJudged && IsInQuestion(own))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the request indexes this name or gives it a list, outside its lists and its instructions.</summary>
    public bool IsVariable(ReadOnlySpan<char> name)
    {
        var judged = 0;
        foreach (var own in _brackets)
        {
            var before = own.Before.EndsWith("= ") || own.Before.EndsWith('=') ? own.Before.TrimEnd("= ") : own.Before;
            var isSame = before.EndsWith(name) && Words.Ending(before).Length == name.Length;
            if (isSame && judged++ < MostJudged && IsInQuestion(own))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether two texts end in the same letters and digits, whatever stands between them.</summary>
    private static bool EndAlike(ReadOnlySpan<char> one, ReadOnlySpan<char> other)
    {
        for (var compared = 0; compared < LettersCompared; compared++)
        {
            one = one.TrimEnd(" .,;:\"')");
            other = other.TrimEnd(" .,;:\"')");
            if (one.IsEmpty || other.IsEmpty || one[^1] != other[^1] || one[^1] == '\n')
            {
                return false;
            }

            one = one[..^1];
            other = other[..^1];
        }

        return true;
    }

    // The latest texts first, since they are what the answer is about.
    private static List<Bracket> FindBrackets(List<PromptText> prompts)
    {
        List<Bracket> found = [];
        foreach (var prompt in Enumerable.Reverse(prompts))
        {
            var text = prompt.Span;
            var areClose = text.Count('[') * 2L * Bracket.Reach > text.Length;
            for (var at = text.LastIndexOf('['); at >= 0 && found.Count < MostBrackets; at = text[..at].LastIndexOf('['))
            {
                found.Add(new(prompt, at, areClose));
            }
        }

        return found;
    }

    private SourceList? ListAt(Bracket bracket) => lists.Find(list => list.Covers(bracket.Prompt, bracket.Position));

    private bool IsInQuestion(Bracket bracket) => ListAt(bracket) is null && !CiteCues.IsNear(bracket.Around, bracket.Before.Length);

    /// <summary>The text around it is decoded when it is first looked at. Where brackets are close together, they share the whole text.</summary>
    private sealed class Bracket(PromptText prompt, int position, bool sharesText)
    {
        public const int Reach = 512;

        private readonly TextRange _around = new(Math.Max(0, position - Reach), Math.Min(prompt.Length, position + Reach));
        private string? _text;

        public PromptText Prompt => prompt;

        public int Position => position;

        public ReadOnlySpan<char> Around => sharesText ? _around.In(prompt.Span) : _text ??= prompt.Read(_around);

        public ReadOnlySpan<char> Before => Around[..(position - _around.Start)];

        public ReadOnlySpan<char> Ahead => Around[(position - _around.Start)..];
    }
}
