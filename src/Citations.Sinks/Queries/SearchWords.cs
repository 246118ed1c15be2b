using System.Globalization;
using System.Text;
using Citations.Core.Records;

namespace Citations.Sinks.Queries;

/// <summary>Splits text into words, the same way for what is indexed and for what is searched for.</summary>
internal static class SearchWords
{
    /// <summary>A tsvector holds at most 1 MB.</summary>
    public const int MostCharacters = 100_000;

    /// <summary>The columns that a search looks in.</summary>
    public static IReadOnlyList<string> Columns { get; } =
        ["claim_text", "title", "url", "context_note", "reference_id", "evidence_text", "cited_text"];

    /// <summary>Letters and digits only, with spaces between words. Scripts that are written without spaces get one word for each character.</summary>
    public static string Of(string text)
    {
        var words = new StringBuilder(text.Length);
        Span<char> units = stackalloc char[2];
        foreach (var rune in text.EnumerateRunes())
        {
            var isMark = !rune.IsAscii && Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
            var isWordPart = Rune.IsLetterOrDigit(rune) || isMark;
            var standsAlone = isWordPart && rune.Value is (>= 0x0E00 and <= 0x0EFF) or (>= 0x2E80 and <= 0xD7AF) or (>= 0xF900 and <= 0xFAFF) or >= 0x20000;
            if ((standsAlone || !isWordPart) && words.Length > 0 && words[^1] != ' ')
            {
                words.Append(' ');
            }

            if (isWordPart)
            {
                words.Append(units[..Rune.ToLowerInvariant(rune).EncodeToUtf16(units)]).Append(' ', standsAlone ? 1 : 0);
            }
        }

        return words.ToString().TrimEnd();
    }

    public static string Searchable(string text) => text[..Math.Min(text.Length, MostCharacters)];

    /// <summary>The text of the columns that a search looks in.</summary>
    public static string TextOf(CitationRecord record) => string.Join(' ', Columns.Select(name => CitationColumns.Named(name).Text!(record)));

    public static bool AreIn(CitationRecord record, string search) => AreIn(Of(TextOf(record)), search);

    /// <summary>For a text as <see cref="Of"/> gives it.</summary>
    public static bool AreIn(string text, string search)
    {
        var words = $" {text} ";
        return Phrases(search) is { Count: > 0 } phrases
            && phrases.TrueForAll(phrase => words.Contains($" {phrase} ", StringComparison.Ordinal));
    }

    /// <summary>One run of words for each thing that was typed. Nothing in them has a meaning to a search engine.</summary>
    public static List<string> Phrases(string search) =>
        [.. search.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(Of).Where(phrase => phrase.Length > 0).Distinct()];
}
