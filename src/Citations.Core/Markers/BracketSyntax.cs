namespace Citations.Core.Markers;

/// <summary><c>[1]</c>. Whether the number is in the response's source list is for the caller to decide.</summary>
internal static class BracketSyntax
{
    /// <param name="text">The text from the opening bracket on.</param>
    /// <param name="startsLine">Whether a colon or a space after it would make it a link's definition, or a label in a list of references.</param>
    /// <param name="isFinal">Whether no text follows.</param>
    public static MarkerMatch Match(ReadOnlySpan<char> text, bool startsLine, bool isFinal)
    {
        var cursor = new Cursor(text);
        if (!cursor.Take("[") || cursor.Rest.StartsWith('0') || cursor.TakeNumber(3) is not { } number || !cursor.Take("]"))
        {
            return cursor.Failure;
        }

        // What follows can still make it a link, a definition, or an index in a query string or a formula.
        return cursor.Rest switch
        {
            [] or ['['] when !isFinal => MarkerMatch.NeedsMore,
            ['(' or '=' or '&' or '$', ..] or ['[', not ('[' or (>= '0' and <= '9')), ..] => MarkerMatch.None,
            [':' or ' ', ..] when startsLine => MarkerMatch.None,
            _ => MarkerMatch.Found(cursor.Position, [new(Number: number)]),
        };
    }
}
