using Citations.Core.Markers.Syntaxes;

namespace Citations.Core.Sources;

/// <summary>One place where the request's text declares a source.</summary>
/// <param name="Source">Its id, title and URL.</param>
/// <param name="Body">Its text, line labels included.</param>
/// <param name="IsBlock">Whether a marker with no locator cites all of the text.</param>
internal sealed record Declaration(Source Source, ReadOnlyMemory<char> Body, bool IsBlock)
{
    /// <summary>Whether it reads as instructions that show the form of a declaration.</summary>
    public bool IsExample { get; init; }
}

/// <summary>Everything that is declared under one id. Apps send one file in several excerpts, and reuse ids from turn to turn: the latest source is meant.</summary>
internal sealed class DeclaredSource(List<Declaration> declarations)
{
    private readonly Declaration _latest = declarations[^1];
    private NumberedLines? _lines;
    private Dictionary<Locator, string?>? _passages;
    private Quote? _whole;

    public Lookup Look(string? locator)
    {
        if (Locator.Parse(locator) is not { } range)
        {
            return Found(_latest.IsBlock ? _whole ??= new() { Text = _latest.Body.Span.Trim().ToString() } : Quote.None, Check.Resolved);
        }

        _lines ??= new(declarations.Where(IsExcerpt).Select(declaration => declaration.Body));
        return _lines.IsEmpty ? Found(Quote.None, Check.NoLineNumbers)
            : Read(_lines, range) is { } text ? Found(new() { Text = text }, Check.Resolved)
            : declarations.TrueForAll(IsExcerpt) ? Found(Quote.None, new(Verdict.OutOfRange, $"the source's lines run from {_lines.First} to {_lines.Last}"))
            : Found(Quote.None, Check.AmbiguousId);
    }

    /// <summary>A passage that is cited again is the same string, and so takes its memory once.</summary>
    private string? Read(NumberedLines lines, Locator range) =>
        (_passages ??= []).TryGetValue(range, out var text) ? text : _passages[range] = lines.Read(range);

    private bool IsExcerpt(Declaration declaration) => declaration.Source == _latest.Source;

    private Lookup Found(Quote quote, Check check) => new(_latest.Source, quote, check, IsKnown: true);
}
