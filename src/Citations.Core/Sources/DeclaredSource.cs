using Citations.Core.Markers;
using Citations.Core.Records;

namespace Citations.Core.Sources;

/// <summary>A source that the request's text declares, with the text that belongs to it.</summary>
/// <param name="source">Its id, title and URL.</param>
/// <param name="body">Its text, line labels included.</param>
/// <param name="isBlock">Whether a marker with no locator cites all of the text.</param>
internal sealed class DeclaredSource(Source source, ReadOnlyMemory<char> body, bool isBlock)
{
    private NumberedLines? _lines;
    private Quote? _whole;

    public Source Source => source;

    public Lookup Look(string? locator)
    {
        if (locator is null || Locator.Parse(locator) is not { } range)
        {
            return Found(isBlock ? _whole ??= new() { Text = body.Span.Trim().ToString() } : Quote.None, Check.Resolved);
        }

        _lines ??= new(body);
        if (_lines.IsEmpty)
        {
            return Found(Quote.None, Check.Unchecked("the source has no line numbers"));
        }

        return _lines.Read(range) is { } text
            ? Found(new() { Text = text }, Check.Resolved)
            : Found(Quote.None, new(Verdict.OutOfRange, $"the source's lines run from {_lines.First} to {_lines.Last}"));
    }

    private Lookup Found(Quote quote, Check check) => new(source, quote, check, IsKnown: true);
}
