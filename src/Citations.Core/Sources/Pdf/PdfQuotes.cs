using System.Globalization;
using System.Text;
using Citations.Core.Records;

namespace Citations.Core.Sources.Pdf;

/// <summary>
/// Compares a quote with a PDF's pages. The provider and PdfPig extract text differently, so only letters and digits count,
/// and a quote is wrong only if a page that reads cleanly lacks one of its words.
/// </summary>
internal static class PdfQuotes
{
    private const int FewestLettersBesideAnImage = 200;
    private const int ShortestWordFoundInsideOthers = 5;

    private static readonly string[] Ligatures = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];

    public static Check Judge(string quote, List<PageText> pages)
    {
        var pageWords = pages.SelectMany(page => Words(page.Text)).ToList();
        var (joined, words) = (string.Concat(pageWords), Words(quote));
        if (words.Count > 0 && joined.Contains(string.Concat(words), StringComparison.Ordinal))
        {
            return Check.Verified;
        }

        if (!pages.TrueForAll(ReadsCleanly))
        {
            return Check.Unchecked("too little of the page's text could be extracted to judge the quote");
        }

        var known = pageWords.ToHashSet();
        var missing = words.Where(word => !known.Contains(word) && !((word.Length >= ShortestWordFoundInsideOthers || !Ascii.IsValid(word)) && joined.Contains(word, StringComparison.Ordinal))).ToList();
        return missing.Count == 0
            ? Check.Unchecked("the quote's words are on the page, in another order than they were extracted in")
            : new(Verdict.Mismatch, "the pages do not have the quote's words") { Evidence = $"the pages do not have: {string.Join(' ', missing.Distinct().Take(50))}" };
    }

    private static List<string> Words(string text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            _ = character switch
            {
                >= '\ufb00' and <= '\ufb06' => folded.Append(Ligatures[character - '\ufb00']),
                >= '\uff01' and <= '\uff5e' when char.IsLetterOrDigit(character) => folded.Append(char.ToLowerInvariant((char)(character - 0xfee0))),
                '\u00ad' => folded,
                _ => folded.Append(char.IsLetterOrDigit(character) || char.IsSurrogate(character) ? char.ToLowerInvariant(character) : ' '),
            };
        }

        return [.. folded.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }

    private static bool ReadsCleanly(PageText page)
    {
        var letters = page.Text.Count(char.IsLetter);
        var latin = page.Text.Count(char.IsAsciiLetter);
        var vowels = page.Text.Count("aeiouyAEIOUY".Contains);

        // A font without a Unicode map yields real characters that spell nothing.
        var isGibberish = letters * 3 < page.Text.Count(character => !char.IsWhiteSpace(character) && !char.IsDigit(character)) || (latin > 40 && vowels * 5 < latin);
        return letters >= (page.HasImages ? FewestLettersBesideAnImage : 1) && !isGibberish && !page.Text.Any(ExtractsUnreliably);
    }

    /// <summary>Glyphs without a character, accents drawn apart from their letters, look-alike radicals, and scripts that are drawn in another order than they are read.</summary>
    private static bool ExtractsUnreliably(char character) =>
        character is '\ufffd' or '´' or '¨' or 'ˆ' or '˜' or (>= '\u0590' and <= '\u0fff') or (>= '\u2e80' and <= '\u2fdf') or (>= '\uf900' and <= '\ufaff') or (>= '\ufb1d' and <= '\ufefc')
        || (char.IsControl(character) && !char.IsWhiteSpace(character))
        || char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark
        || (char.GetUnicodeCategory(character) is UnicodeCategory.PrivateUse && character is not ('\uf0b7' or '\uf0a7'));
}
