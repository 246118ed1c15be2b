using System.Buffers;

namespace Citations.Core.Markers.Syntaxes;

/// <summary>Start, <c>cite</c>, then ids and locators with a separator before each, then end.</summary>
internal static class CiteMarkers
{
    public static SearchValues<char> IdCharacters { get; } =
        SearchValues.Create("-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz");

    public static MarkerMatch Match(ReadOnlySpan<char> text, Delimiters delimiters, bool isFinal)
    {
        // The first pass only looks, so that a marker which arrives in many pieces allocates once.
        var match = Read(text, delimiters, targets: null);
        if (match.State == MatchState.Found)
        {
            List<MarkerTarget> targets = [];
            Read(text, delimiters, targets);
            return match with { Targets = targets };
        }

        var isCutOff = match.State == MatchState.NeedsMore && isFinal && IsCutOff(text, delimiters);
        return isCutOff ? MarkerMatch.Found(text.Length, []) : match;
    }

    // A start character on its own may be an icon. A custom id pattern lets spaces through, and then the tail may be prose.
    private static bool IsCutOff(ReadOnlySpan<char> text, Delimiters delimiters) =>
        text.Length > delimiters.Start.Length
        && (!delimiters.AreOrdinary || text.Contains("cite" + delimiters.Separator, StringComparison.Ordinal))
        && !text.TrimEnd().Contains('\n')
        && !char.IsWhiteSpace(text[delimiters.Start.Length])
        && (delimiters.IdPattern is null || !text.TrimEnd().Contains(' '));

    private static MarkerMatch Read(ReadOnlySpan<char> text, Delimiters delimiters, List<MarkerTarget>? targets)
    {
        var cursor = new Cursor(text);
        if (!cursor.Take(delimiters.Start, delimiters.Comparison))
        {
            return cursor.Failure;
        }

        cursor.SkipWhiteSpace();
        var hasFamily = cursor.Take("cite") || cursor.Take("filecite") || cursor.Take("memcite");
        if (!hasFamily && !cursor.Sees(delimiters.Separator, delimiters.Comparison))
        {
            return cursor.Failure;
        }

        var hasId = false;
        cursor.SkipWhiteSpace();
        while (cursor.Take(delimiters.Separator, delimiters.Comparison))
        {
            cursor.SkipWhiteSpace();
            var field = TakeField(ref cursor, delimiters);
            cursor.SkipWhiteSpace();
            var isLocator = hasId && Locator.Parse(field) is not null;
            if (cursor.RanOut || field.IsEmpty)
            {
                continue;
            }

            if (!isLocator && !delimiters.IsId(field))
            {
                return new(MatchState.Malformed);
            }

            hasId = true;
            AddField(targets, field, isLocator);
        }

        if (cursor.Take(delimiters.End, delimiters.Comparison))
        {
            return hasId ? MarkerMatch.Found(cursor.Position, []) : new(MatchState.Malformed);
        }

        return new(cursor.RanOut ? MatchState.NeedsMore : MatchState.Malformed);
    }

    private static ReadOnlySpan<char> TakeField(ref Cursor cursor, Delimiters delimiters)
    {
        var rest = cursor.Rest;
        var length = 0;
        while (length < rest.Length && BelongsToField(rest[length..], delimiters))
        {
            length++;
        }

        return cursor.Take(length).TrimEnd();
    }

    private static bool BelongsToField(ReadOnlySpan<char> rest, Delimiters delimiters) =>
        (delimiters.IdPattern is null ? IdCharacters.Contains(rest[0]) : rest[0] is not ('\r' or '\n'))
        && !CouldBe(rest, delimiters.Separator) && !CouldBe(rest, delimiters.End) && !CouldBe(rest, delimiters.Start);

    private static bool CouldBe(ReadOnlySpan<char> rest, string delimiter) =>
        rest[0] == delimiter[0] && rest.CommonPrefixLength(delimiter) == Math.Min(rest.Length, delimiter.Length);

    private static void AddField(List<MarkerTarget>? targets, ReadOnlySpan<char> field, bool isLocator)
    {
        if (targets is null)
        {
            return;
        }

        if (!isLocator)
        {
            targets.Add(new(Id: field.ToString()));
        }
        else if (targets[^1].Locator is null)
        {
            targets[^1] = targets[^1] with { Locator = field.ToString() };
        }
        else
        {
            targets.Add(targets[^1] with { Locator = field.ToString() });
        }
    }
}
