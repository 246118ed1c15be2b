using System.Buffers;

namespace Citations.Core.Markers.Syntaxes;

/// <summary><c>【4:0†source】</c> and <c>【6†L9-L11】</c>. The dagger is what tells them from ordinary CJK brackets.</summary>
internal sealed class DaggerSyntax() : Syntax("dagger", "【")
{
    private static readonly SearchValues<char> LabelStops = SearchValues.Create("【】\r\n\ue200");

    public override MarkerMatch Match(in ScanPoint at) => at.Ahead[0] == '【' && at.IsProseOrData ? Read(at.Ahead) : MarkerMatch.None;

    private static MarkerMatch Read(ReadOnlySpan<char> text)
    {
        var cursor = new Cursor(text);
        if (!cursor.Take("【") || cursor.TakeNumber(9) is null || (cursor.Take(":") && cursor.TakeNumber(9) is null))
        {
            return cursor.Failure;
        }

        var id = text[1..cursor.Position];
        if (!cursor.Take("†"))
        {
            return cursor.Failure;
        }

        var label = cursor.TakeUntil(LabelStops);
        if (!cursor.Take("】"))
        {
            return cursor.Failure;
        }

        var locator = Locator.Parse(label) is null ? null : label.ToString();
        return MarkerMatch.Found(cursor.Position, [new(Id: id.ToString(), Locator: locator) { IsPage = true }]);
    }
}
