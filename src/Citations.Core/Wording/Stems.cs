namespace Citations.Core.Wording;

/// <summary>Gives the forms of one word one number. The numbers are in the shipped rarity table, so a change here needs a new fit.</summary>
internal static class Stems
{
    /// <summary>No ending is cut from these first letters.</summary>
    public const int Shortest = 3;

    private const int LongestEnglish = 8;
    private const int LongestOther = 5;
    private const int LettersRead = 16;
    private const string OtherEndings = "aeiounsаеёиоуыэюяйьіїє";

    public static uint Of(ReadOnlySpan<char> word, bool isEnglish)
    {
        Span<char> letters = stackalloc char[LettersRead];
        var length = 0;
        foreach (var character in word[..Math.Min(word.Length, LettersRead)])
        {
            letters[length] = Letters.Fold(character);
            length += character is >= '\u0300' and <= '\u036f' ? 0 : 1;
        }

        // FNV-1a, which is the same in every run.
        var hash = 2166136261;
        foreach (var letter in isEnglish ? OfEnglish(letters[..length]) : OfOther(letters[..length]))
        {
            hash = (hash ^ letter) * 16777619;
        }

        return hash;
    }

    private static ReadOnlySpan<char> OfEnglish(ReadOnlySpan<char> word)
    {
        word = word is [.., not 's', 's'] ? Cut(word, 1) : word;
        word = word is [.., 'i', 'n', 'g'] ? Cut(word, 3) : word is [.., 'e', 'd'] or [.., 'l', 'i'] ? Cut(word, 2) : word;
        word = word is [.., 'e'] ? Cut(word, 1) : word;
        word = word is [.., var first, var second] && first == second ? Cut(word, 1) : word;
        return word[..Math.Min(word.Length, LongestEnglish)];
    }

    /// <summary>Most languages inflect at the end, and mostly with vowels.</summary>
    private static ReadOnlySpan<char> OfOther(ReadOnlySpan<char> word)
    {
        var stem = word[..Math.Min(word.Length, LongestOther)];
        return stem[..Math.Max(stem.TrimEnd(OtherEndings).Length, Math.Min(stem.Length, Shortest))];
    }

    private static ReadOnlySpan<char> Cut(ReadOnlySpan<char> word, int ending) =>
        word.Length - ending >= Shortest ? word[..^ending] : word;
}
