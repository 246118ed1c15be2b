using System.Buffers;
using System.Collections.Frozen;

namespace Citations.Core.Wording;

/// <summary>A language, known by the small words that carry no substance, or by its script.</summary>
internal sealed class Language
{
    private static readonly SearchValues<char> Particles = SearchValues.Create("的了是在和与與及或也都就而其之为為은는이가을를의에와과다습니됩합입");

    private readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> _smallWords;

    private Language(string smallWords = "", Func<char, bool>? writes = null)
    {
        SmallWords = smallWords.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        _smallWords = SmallWords.ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        Writes = writes;
    }

    public static Language English { get; } = new("""
        a an the and or but if then than that this these those there here of to in on at by for with from as into onto about over under
        is are was were be been being am has have had having do does did it its he she they them his her their him we our us you your
        i my me who whom whose which what when where why how also can could may might will would shall should must such so both each
        other some any very too just while however additionally furthermore moreover therefore thus although though because since
        whereas well through during between within among upon via per up out off itself himself herself themselves one not no never
        nor neither cannot isn aren wasn weren don doesn didn hasn haven hadn couldn wouldn shouldn ll ve re
        """);

    /// <summary>It writes every noun with a capital, so there a capital marks no name.</summary>
    public static Language German { get; } = new("""
        der die das den dem des ein eine einer einen einem eines und oder aber ist sind war waren wird werden wurde wurden hat haben
        kann können nicht kein keine mit von vom zu zum zur für auf aus bei nach im in an am als auch sich es sie er dass wie um bis so
        """);

    /// <summary>Of several that write the same characters, the first is taken until one shows characters of its own.</summary>
    public static IReadOnlyList<Language> All { get; } =
    [
        English,
        German,
        new("le la les un une des du de et ou mais est sont a ont été être pas ne dans pour par sur avec au aux en que qui ce cette il se on"),
        new("el la los las un una de del y o pero es son fue ha han está no en para por con al a que se su sus como más lo este esta entre"),
        new("o a os as um uma de do da dos das e ou mas é são foi tem está não em no na nos para por com ao que se seu sua como mais entre"),
        new("il lo la i gli le un una di del della dei delle e o ma è sono ha hanno non in nel nella per con al alla da a che si come più"),
        new("de het een en of maar is zijn was wordt worden heeft kan niet geen met van voor op aan bij naar in te dat die ook als om door"),
        new("och og eller men är er var har kan inte ikke med av af för for på till til från fra i en ett et det den som att at om de"),
        new("i oraz lub ale jest są był była nie w z na do od po dla przez o a że się to jak który która przy za"),
        new("a nebo ale je jsou byl byla není v ve z na do od po pro s se o že to jako který která při za k"),
        new("și sau dar este sunt a au fost nu în de la pe cu din pentru un o că se care al mai"),
        new("ve veya ama bir bu şu için ile de da değil olarak olan gibi daha en çok kadar göre her"),
        new("ja tai mutta on ovat oli ei että se joka kuin myös sekä mukaan voi"),
        new("a az egy és vagy de van volt nem hogy is meg már csak mint szerint"),
        new("dan atau tetapi adalah yang di ke dari untuk dengan pada tidak ini itu dalam akan oleh dapat"),
        new("và hoặc nhưng là của có không được trong cho với các những một này đã để"),
        new("и или но а не в на с со по для из от до к о за что это как он она они был была были его при также у"),
        new("і й та або але а не в на з із по для від до про за що це як він вона вони був була були його при також у є"),
        new("и или но а не в на с със по за от до че това като е са се да ще беше при"),
        new("في من على إلى عن أن إن هذا هذه التي الذي مع كان هو هي لا ما أو و"),
        new("در از به که را با این آن است برای و یا می شد بود"),
        new(writes: character => Letters.IsHan(character) && !"這們為個來時說對發會國與於過還從後開關電費實現業經產長無".Contains(character)),
        new(writes: character => Letters.IsHan(character) && !"这们为个来时说对发会国与过还从开关电费实现业经产长".Contains(character)),
        new(writes: character => Letters.IsHan(character) || Letters.IsKana(character)),
        new(writes: Letters.IsHangul),
        new(writes: character => character is >= '\u0370' and <= '\u03ff'),
        new(writes: character => character is >= '\u0590' and <= '\u05ff'),
        new(writes: character => character is >= '\u0900' and <= '\u097f'),
        new(writes: character => character is >= '\u0e00' and <= '\u0e7f'),
    ];

    public IReadOnlyList<string> SmallWords { get; }

    /// <summary>Whether a character is of its script. Null where many languages share that.</summary>
    public Func<char, bool>? Writes { get; }

    /// <summary>Particles and endings in Chinese, Japanese and Korean.</summary>
    public static bool IsSmall(char glyph) => glyph is >= '\u3040' and <= '\u309f' || Particles.Contains(glyph);

    public bool IsSmall(ReadOnlySpan<char> word) => _smallWords.Contains(word);
}
