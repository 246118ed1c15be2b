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
    private Dictionary<Locator, Lookup>? _cited;
    private Quote? _whole;

    public Source Source => _latest.Source;

    public long Length => declarations.Sum(declaration => (long)declaration.Body.Length);

    /// <summary>All of its text, without line labels.</summary>
    public Passage? Whole => field ??= Passage.Of(
        string.Join("\n\n", declarations.Where(IsExcerpt).Select(excerpt => NumberedLines.WithoutLabels(excerpt.Body)).Distinct()),
        Source.Title);

    public Lookup Look(string? locator)
    {
        if (Locator.Parse(locator) is not { } range)
        {
            return Found(_latest.IsBlock ? _whole ??= new() { Text = _latest.Body.Span.Trim().ToString() } : Quote.None, Check.Resolved);
        }

        _lines ??= new(declarations.Where(IsExcerpt).Select(declaration => declaration.Body));
        if (!(_cited ??= []).TryGetValue(range, out var found))
        {
            // Lines that are cited again are the same strings, and so take their memory once.
            _cited[range] = found = Look(_lines, range);
        }

        return found;
    }

    private Lookup Look(NumberedLines lines, Locator range) =>
        lines.IsEmpty ? Found(Quote.None, Check.NoLineNumbers)
        : lines.Read(range) is { } text
            ? Found(new() { Text = text }, Check.Resolved, Passage.Of(lines.ReadAround(range), Source.Title))
        : declarations.TrueForAll(IsExcerpt)
            ? Found(Quote.None, new(Verdict.OutOfRange, $"the source's lines run from {lines.First} to {lines.Last}"))
        : new(Source, Quote.None, Check.AmbiguousId, IsKnown: true);

    private bool IsExcerpt(Declaration declaration) => declaration.Source == _latest.Source;

    private Lookup Found(Quote quote, Check check, Passage? lines = null) =>
        new(Source, quote, check with { Passage = lines ?? Whole }, IsKnown: true);
}
