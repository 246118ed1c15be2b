namespace Citations.Core.Markers.Syntaxes;

/// <summary>The private-use markers: citations, the families that carry words, and delimiters that stand alone.</summary>
internal sealed class CiteSyntax(MarkerOptions options) : Syntax("cite", $"{options.Start[0]}\\{WordMarkers.BareDelimiters}")
{
    private readonly Delimiters _delimiters = Delimiters.Of(options);
    private readonly Delimiters? _spelledOut = Delimiters.SpelledOut(options);

    public override bool IsUnmistakable => true;

    public override MarkerMatch Match(in ScanPoint at) => at.Ahead[0] switch
    {
        var first when first == _delimiters.Start[0] => _delimiters.AreOrdinary ? ReadOrdinary(at) : Read(at, _delimiters),
        '\\' when _spelledOut is not null && at.IsProseOrData => ReadSpelledOut(at, _spelledOut),
        var first when WordMarkers.IsBareDelimiter(first) && !at.IsCode => Nothing(length: 1),
        _ => MarkerMatch.None,
    };

    private static MarkerMatch Nothing(int length) => MarkerMatch.Found(length, []) with { Words = "" };

    private static MarkerMatch Read(in ScanPoint at, Delimiters delimiters)
    {
        var citation = CiteMarkers.Match(at.Ahead, delimiters, at.IsFinal);
        return citation.State == MatchState.None ? WordMarkers.Match(at.Ahead, delimiters) : citation;
    }

    private static MarkerMatch ReadSpelledOut(in ScanPoint at, Delimiters delimiters)
    {
        var cursor = new Cursor(at.Ahead);
        var isBare = cursor.Take(@"\ue20", delimiters.Comparison) && cursor.Rest is ['3' or '4' or '6', ..];
        return isBare ? Nothing(cursor.Position + 1) : Read(at, delimiters);
    }

    /// <summary>Only the word "cite" tells such a marker from a slice, as in <c>items[:3]</c>, or from <c>[url: …]</c>.</summary>
    private MarkerMatch ReadOrdinary(in ScanPoint at)
    {
        if (at.IsCode || at.IsJsonData)
        {
            return MarkerMatch.None;
        }

        var match = CiteMarkers.Match(at.Ahead, _delimiters, at.IsFinal);
        var followsName = !at.FollowsMarker && at.Before is [.., var last] && (char.IsAsciiLetterOrDigit(last) || last is '_' or ']' or ')');
        var isSlice = followsName && match.State == MatchState.Found && !at.Ahead[..match.Length].Contains("cite", StringComparison.Ordinal);
        return isSlice ? MarkerMatch.None : match;
    }
}
