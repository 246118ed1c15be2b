using System.Globalization;
using System.Runtime.CompilerServices;

namespace Citations.Core.Wording;

/// <summary>What a character is to the reading of words.</summary>
internal enum CharKind : byte
{
    Gap,

    /// <summary>It may end a sentence.</summary>
    Stop,

    Digit,

    /// <summary>A letter of a script in which spaces do not part the words.</summary>
    Glyph,

    Capital,

    Letter,
}

/// <summary>Sorts characters, and gives the spellings of one letter one form.</summary>
internal static class Letters
{
    private const int TableSize = 0x180;
    private const int FirstAccented = 0xC0;

    // From U+00C0 on. The gateway runs without ICU, so it cannot decompose.
    private const string Unaccented =
        "aaaaaaaceeeeiiiidnooooo-ouuuuy-saaaaaaaceeeeiiiidnooooo-ouuuuy-yaaaaaaccccccccddddeeeeeeeeeegggg"
        + "gggghhhhiiiiiiiiii--jjkk-llllll--llnnnnnn---oooooooorrrrrrsssssssstttt--uuuuuuuuuuuuwwyyyzzzzzz-";

    private static readonly CharKind[] Kinds = [.. Enumerable.Range(0, TableSize).Select(code => Classify((char)code))];
    private static readonly char[] Folded = [.. Enumerable.Range(0, TableSize).Select(code => FoldLatin((char)code))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CharKind KindOf(char character) =>
        character < TableSize ? Kinds[character] : IsHan(character) ? CharKind.Glyph : Classify(character);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static char Fold(char character) =>
        character < TableSize ? Folded[character] : IsHan(character) ? character : char.ToLowerInvariant(character);

    /// <summary>Thai, Lao, Burmese and Khmer, where a glyph is a letter and not a syllable.</summary>
    public static bool IsUnspacedAlphabet(char character) =>
        character is (>= '\u0e00' and <= '\u0eff') or (>= '\u1000' and <= '\u109f') or (>= '\u1780' and <= '\u17ff');

    public static bool IsKana(char character) => character is >= '\u3040' and <= '\u30ff';

    public static bool IsHan(char character) => character is (>= '\u3400' and <= '\u9fff') or '々' or '〇';

    /// <summary>Korean has spaces, but joins particles and compounds to its words.</summary>
    public static bool IsHangul(char character) => character is >= '\uac00' and <= '\ud7af';

    private static CharKind Classify(char character) => character switch
    {
        '.' or '!' or '?' or '\n' or '。' or '！' or '？' or '।' or '؟' => CharKind.Stop,
        '・' => CharKind.Gap,
        _ when IsKana(character) || IsHangul(character) => CharKind.Glyph,
        _ => char.GetUnicodeCategory(character) switch
        {
            UnicodeCategory.DecimalDigitNumber => CharKind.Digit,
            UnicodeCategory.UppercaseLetter => CharKind.Capital,
            <= UnicodeCategory.SpacingCombiningMark => IsUnspacedAlphabet(character) ? CharKind.Glyph : CharKind.Letter,
            _ => CharKind.Gap,
        },
    };

    /// <summary>Also makes "y" an "i" and "z" an "s", as in "cities" and "organise".</summary>
    private static char FoldLatin(char character)
    {
        var isAccented = character >= FirstAccented && Unaccented[character - FirstAccented] != '-';
        var plain = isAccented ? Unaccented[character - FirstAccented] : char.ToLowerInvariant(character);
        return plain switch { 'y' => 'i', 'z' => 's', _ => plain };
    }
}
