using System.Buffers;
using System.Text;

namespace Citations.Core.Markers.Syntaxes;

/// <summary>The private-use families that are not citations but carry words of the sentence. The words stay, and the rest goes.</summary>
internal static class WordMarkers
{
    /// <summary>These wrap the prose that a citation supports, or are strays. They carry nothing.</summary>
    public const string BareDelimiters = "\ue203\ue204\ue206";

    private static readonly SearchValues<char> FamilyCharacters = SearchValues.Create("_abcdefghijklmnopqrstuvwxyz0123456789");

    public static bool IsBareDelimiter(char character) => BareDelimiters.Contains(character);

    public static MarkerMatch Match(ReadOnlySpan<char> text, Delimiters delimiters)
    {
        var cursor = new Cursor(text);
        if (!cursor.Take(delimiters.Start, delimiters.Comparison))
        {
            return cursor.Failure;
        }

        var isEntity = cursor.Take("entity") || cursor.Take("product_entity");
        var isKnown = isEntity || cursor.Take("url") || cursor.Take("link_title");
        if (!isKnown || !cursor.Take(delimiters.Separator, delimiters.Comparison))
        {
            return cursor.Failure;
        }

        var end = cursor.Rest.IndexOf(delimiters.End, delimiters.Comparison);
        var fields = end < 0 ? cursor.Rest : cursor.Rest[..end];
        if (fields.Contains('\n') || fields.Contains(delimiters.Start, delimiters.Comparison))
        {
            return new(MatchState.Malformed);
        }

        if (end < 0)
        {
            return MarkerMatch.NeedsMore;
        }

        var separator = fields.IndexOf(delimiters.Separator, delimiters.Comparison);
        var first = (separator < 0 ? fields : fields[..separator]).ToString();
        var words = isEntity ? NameOfEntity(first) : first;
        var length = cursor.Position + end + delimiters.End.Length;
        return words is null ? new(MatchState.Malformed) : MarkerMatch.Found(length, []) with { Words = words };
    }

    /// <summary>Whether the text ends with a start delimiter and the name of a family that the gateway does not know.</summary>
    public static bool EndsWithUnknownFamily(ReadOnlySpan<char> text, Delimiters delimiters)
    {
        const int LongestName = 32;
        var tail = text[Math.Max(0, text.Length - LongestName - delimiters.Start.Length)..];
        var name = tail[(tail.LastIndexOfAnyExcept(FamilyCharacters) + 1)..];
        var isKnown = name is "cite" or "filecite" or "memcite" or "entity" or "product_entity" or "url" or "link_title";
        return !delimiters.AreOrdinary && !name.IsEmpty && !isKnown && tail[..^name.Length].EndsWith(delimiters.Start);
    }

    /// <summary>An entity is a JSON array of its kind, its name and more.</summary>
    private static string? NameOfEntity(string json) =>
        Surrogates.Mend(new JsonIndex().Parse(Encoding.UTF8.GetBytes(json)).Items.ElementAtOrDefault(1).String);
}
