using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Citations.Core.Sources;

namespace Citations.Core.Verification.Pdf;

/// <summary>
/// Compares a quote with a PDF's pages. The provider and PdfPig extract text differently, so there is room for doubt: a quote is
/// verified only if every character but whitespace matches, and wrong only if a page that reads cleanly lacks one of its words.
/// </summary>
internal static partial class PdfQuotes
{
    private const int FewestLettersBesideAnImage = 200;
    private const int ShortestWordFoundInsideOthers = 5;

    private static readonly string[] Ligatures = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];

    public static Check Judge(string quote, List<PageText> pages, bool hasForms)
    {
        var text = Fold(string.Join(' ', pages.Select(page => page.Text)));
        if (new SqueezedText(WithoutHyphenation(text)).Contains(WithoutHyphenation(Fold(quote))))
        {
            return Check.Verified;
        }

        if (hasForms || !pages.TrueForAll(ReadsCleanly))
        {
            return Check.Unchecked("too little of the page's text could be extracted to judge the quote");
        }

        var pageWords = Words($"{text} {Fold(string.Join(' ', pages.Select(page => page.ReplacementText)))}");
        var (known, joined) = (pageWords.ToHashSet(), string.Concat(pageWords));
        bool CanBeInsideOthers(string word) => word.Length >= ShortestWordFoundInsideOthers || !Ascii.IsValid(word);
        bool IsOnPage(string word) => known.Contains(word) || (CanBeInsideOthers(word) && joined.Contains(word, StringComparison.Ordinal));
        var missing = string.Join(' ', Words(Fold(quote)).Where(word => !IsOnPage(word)).Distinct().Take(50));
        return missing.Length == 0
            ? Check.Unchecked("the quote's words are on the page, but not exactly as they were extracted")
            : new(Verdict.Mismatch, "the pages do not have the quote's words") { Evidence = $"the pages do not have: {missing}" };
    }

    /// <summary>A model also sees a page's pictures.</summary>
    public static Passage? PassageOf(List<PageText> pages, bool hasForms)
    {
        var isAllText = !hasForms && pages.TrueForAll(page => ReadsCleanly(page) && !page.HasImages);
        var passage = Passage.Of(string.Join('\n', pages.Select(page => page.Text)));
        return passage is null || isAllText ? passage : passage with { Doubt = Passage.CutShort };
    }

    [GeneratedRegex(@"(?<=\p{L})-(?=\s*\p{L})")]
    private static partial Regex Hyphen { get; }

    [GeneratedRegex(@"[^\p{L}\p{Nd}\p{Cs}]+")]
    private static partial Regex BetweenWords { get; }

    private static string WithoutHyphenation(string text) => Hyphen.Replace(text, "");

    private static string[] Words(string text) => [.. BetweenWords.Split(text).Where(word => word.Length > 0)];

    /// <summary>Gives characters that only look different one spelling.</summary>
    private static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            _ = character switch
            {
                >= '\ufb00' and <= '\ufb06' => folded.Append(Ligatures[character - '\ufb00']),
                >= '\uff01' and <= '\uff5e' => folded.Append(char.ToLowerInvariant((char)(character - 0xfee0))),
                '\u00ad' or '•' or '\uf0b7' or '\uf0a7' or '\ufffe' or '\u0002' => folded,
                '‘' or '’' => folded.Append('\''),
                '“' or '”' => folded.Append('"'),
                (>= '\u2010' and <= '\u2014') or '\u2212' => folded.Append('-'),
                '…' => folded.Append("..."),
                '\u00b5' => folded.Append('\u03bc'),
                '¹' or '²' or '³' or (>= '⁴' and <= '⁹') or (>= '₀' and <= '₉') => folded.Append((char)('0' + (int)char.GetNumericValue(character))),
                _ => folded.Append(char.ToLowerInvariant(character)),
            };
        }

        return folded.ToString();
    }

    private static bool ReadsCleanly(PageText page)
    {
        var letters = page.Text.Count(char.IsLetter);
        var latin = page.Text.Count(char.IsAsciiLetter);
        var vowels = page.Text.Count("aeiouyAEIOUY".Contains);

        // A font without a Unicode map yields real characters that spell nothing.
        var signs = page.Text.Count(character => !char.IsWhiteSpace(character) && !char.IsDigit(character));
        var isGibberish = letters * 3 < signs || (latin > 40 && vowels * 5 < latin);
        return letters >= (page.HasImages ? FewestLettersBesideAnImage : 1) && !isGibberish && !page.Text.Any(ExtractsUnreliably);
    }

    /// <summary>Glyphs without a character, accents drawn apart from their letters, look-alike radicals, and scripts that are drawn in another order than they are read.</summary>
    private static bool ExtractsUnreliably(char character) =>
        character is '\ufffd' or '´' or '¨' or 'ˆ' or '˜'
            or (>= '\u0590' and <= '\u0fff') or (>= '\u2e80' and <= '\u2fdf') or (>= '\uf900' and <= '\ufaff') or (>= '\ufb1d' and <= '\ufefc')
        || (char.IsControl(character) && !char.IsWhiteSpace(character))
        || char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark
        || (char.GetUnicodeCategory(character) is UnicodeCategory.PrivateUse && character is not ('\uf0b7' or '\uf0a7'));
}
