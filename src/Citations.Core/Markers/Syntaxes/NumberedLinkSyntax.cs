namespace Citations.Core.Markers.Syntaxes;

/// <summary><c>[[1]](url)</c>.</summary>
internal sealed class NumberedLinkSyntax() : Syntax("numbered-link", "[")
{
    public override bool IsNumberedLink => true;

    public override MarkerMatch Match(in ScanPoint at)
    {
        if (at.Ahead[0] != '[' || !at.IsProseOrData || at.StartsImage)
        {
            return MarkerMatch.None;
        }

        var cursor = new Cursor(at.Ahead);
        if (!cursor.Take("[[") || cursor.TakeNumber(4) is not { } number || !cursor.Take("]]("))
        {
            return cursor.Failure;
        }

        var url = LinkTarget.Take(ref cursor);
        return url.IsEmpty ? cursor.Failure : MarkerMatch.Found(cursor.Position, [new(Url: url.ToString(), Number: number)]);
    }
}
