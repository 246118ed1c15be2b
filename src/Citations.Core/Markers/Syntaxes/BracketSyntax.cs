using Citations.Core.Markdown;

namespace Citations.Core.Markers.Syntaxes;

/// <summary><c>[1]</c>, <c>[1, 3]</c>, <c>[1-3]</c> and <c>[web:1]</c>. Whether the response lists those numbers is for the caller to decide.</summary>
internal sealed class BracketSyntax() : Syntax("bracket", "[")
{
    private const string WebLabel = "web:";
    private const string ClaimEnds = ".!?%*\"”。！？";
    private const string ClauseEnds = ".,;:!?。，；！？";
    private const int MostNumbers = 32;

    private static readonly WordSet BeforeData = new("""
        interval range array vector list tuple shape matrix set pair point domain scale in on of to from over is are be and or the
        return output give equal becomes print age arr nums xs
        """);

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

        // What follows can still make it a link, a definition, or an index in a query string or a formula.
        return cursor.Rest switch
        {
            _ when cursor.RanOut && !at.IsFinal => MarkerMatch.NeedsMore,
            ['(' or '=' or '&' or '$', ..] => MarkerMatch.None,
            ['[', not ('[' or (>= '0' and <= '9')), ..] when !isLabelled => MarkerMatch.None,
            [':' or ' ', ..] when at.StartsLine => MarkerMatch.None,
            _ when targets.Count > 1 && !StandsAsCitation(at, cursor.Rest) => MarkerMatch.None,
            _ => MarkerMatch.Found(length, targets),
        };
    }

    private static bool CanStand(in ScanPoint at) =>
        at is { IsProse: true, StartsImage: false, IsInLink: false, FollowsLabel: false }
        && !MarkdownLine.EndsInFormula(at.Before);

    /// <summary>Several numbers are as often a list or an interval, so they have to stand where only a citation would.</summary>
    private static bool StandsAsCitation(in ScanPoint at, ReadOnlySpan<char> after)
    {
        var before = at.Before.EndsWith(' ') ? at.Before[..^1] : at.Before;
        if (at.FollowsMarker || (before is [.., var stop] && ClaimEnds.Contains(stop) && !at.StartsLine))
        {
            return true;
        }

        var word = Words.Ending(before.TrimEnd(')'));
        var isWord = word is [_, _, ..] or [> '\u2e80'] && !word.Contains('_') && !BeforeData.Has(word);
        var endsClause = after is [] or ['\n' or '\r' or '[', ..] || ClauseEnds.Contains(after[0]);
        return isWord && (endsClause || before.Length == at.Before.Length);
    }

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
