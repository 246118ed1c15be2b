using Citations.Core.Markdown;

namespace Citations.Core.Markers.Syntaxes;

/// <summary><c>[1]</c>, <c>[1, 3]</c>, <c>[1-3]</c> and <c>[web:1]</c>. Whether the response lists those numbers is for the caller to decide.</summary>
internal sealed class BracketSyntax() : Syntax("bracket", "[")
{
    private const string WebLabel = "web:";
    private const string ClaimEnds = ".!?%*\"”’。！？।؟";
    private const string ClauseEnds = ".,;:!?)|[\r\n。，；！？）।،؟";
    private const int MostNumbers = 32;

    private static readonly WordSet BeforeData = new("""
        interval range array vector list tuple shape matrix set pair point domain scale age arr nums xs
        in on of to from over between within into like as with and or the is are was were be ist sind es son est sont
        return output give gave get got yield produce equal becomes print contain
        """);

    private static readonly WordSet ChineseBeforeData = new("就是 值是 果是 间是 值为 果为 间为 围为 域为 组为 区间 数组 等于 属于 位于");

    public override bool CanEdit(ScanContext context) => context.HasNumberedSources;

    public override MarkerMatch Match(in ScanPoint at)
    {
        if (at.Ahead[0] != '[' || !CanStand(at))
        {
            return MarkerMatch.None;
        }

        var cursor = new Cursor(at.Ahead);
        cursor.Take(1);
        if (TakeNumbers(ref cursor) is not { } targets || !cursor.Take("]"))
        {
            return cursor.Failure;
        }

        var length = cursor.Position;
        var isLabelled = cursor.Sees("[" + WebLabel);

        // Several numbers are as often a list or an interval, so they have to stand where only a citation would.
        var mayBeData = targets.Count > 1 && !at.Ahead[1..].StartsWith(WebLabel);

        // What follows can still make it a link, a definition, or an index in a query string or a formula.
        return cursor.Rest switch
        {
            _ when cursor.RanOut && !at.IsFinal => MarkerMatch.NeedsMore,
            ['(' or '=' or '&' or '$', ..] => MarkerMatch.None,
            ['[', not ('[' or (>= '0' and <= '9')), ..] when !isLabelled => MarkerMatch.None,
            [':' or ' ', ..] when at.StartsLine => MarkerMatch.None,
            _ when !mayBeData || FollowsClaim(at) => MarkerMatch.Found(length, targets),
            _ when !FollowsPlainWord(at.Before) => MarkerMatch.None,
            var rest when rest.TrimStart(' ') is [] or ['.'] && !at.IsFinal => MarkerMatch.NeedsMore,
            var rest => EndsClause(rest) ? MarkerMatch.Found(length, targets) : MarkerMatch.None,
        };
    }

    private static bool CanStand(in ScanPoint at) =>
        at is { IsProse: true, StartsImage: false, IsInLink: false, FollowsLabel: false }
        && !MarkdownLine.EndsInFormula(at.Before);

    private static bool FollowsClaim(in ScanPoint at)
    {
        var before = WithoutLastSpace(at.Before);
        var isAbbreviation = before.EndsWith("e.g.") || before.EndsWith("i.e.");
        return at.FollowsMarker || (before is [.., var stop] && ClaimEnds.Contains(stop) && !isAbbreviation && !at.StartsLine);
    }

    /// <summary>False for a name from a program, and for a word that leads up to a value.</summary>
    private static bool FollowsPlainWord(ReadOnlySpan<char> text)
    {
        var before = WithoutLastSpace(text).TrimEnd(')');
        var word = Words.Ending(before);
        var isMember = !text.EndsWith(' ') && word is [>= 'a' and <= 'z', ..] && before[..^word.Length].EndsWith('.');
        var leadsToData = BeforeData.Has(word) || (word.Length >= 2 && ChineseBeforeData.Has(word[^2..]));
        return word is [_, _, ..] or [> '\u2e80'] && !word.Contains('_') && !isMember && !leadsToData;
    }

    private static bool EndsClause(ReadOnlySpan<char> after) => after.TrimStart(' ') switch
    {
        [] => true,
        ['.', >= 'a' and <= 'z', ..] => false,
        [var next, ..] => ClauseEnds.Contains(next) || after[0] == '*',
    };

    private static ReadOnlySpan<char> WithoutLastSpace(ReadOnlySpan<char> text) => text.EndsWith(' ') ? text[..^1] : text;

    private static List<MarkerTarget>? TakeNumbers(ref Cursor cursor)
    {
        List<MarkerTarget>? targets = null;
        do
        {
            if (targets is not null)
            {
                cursor.SkipSpaces();
            }

            cursor.Take(WebLabel);
            if (TakeNumber(ref cursor) is not { } first)
            {
                return null;
            }

            var last = cursor.Take("-") || cursor.Take("–") ? TakeNumber(ref cursor) : first;
            if (last is null || last < first || last - first + (targets?.Count ?? 0) >= MostNumbers)
            {
                return null;
            }

            for (var number = first; number <= last; number++)
            {
                (targets ??= []).Add(new(Number: number));
            }
        }
        while (cursor.Take(",") || cursor.Take(";") || cursor.Take("，") || cursor.Take("、"));

        return targets;
    }

    private static int? TakeNumber(ref Cursor cursor) => cursor.Rest.StartsWith('0') ? null : cursor.TakeNumber(3);
}
