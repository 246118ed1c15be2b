using Citations.Core.Markers.Syntaxes;
using Citations.Core.Sources;

namespace Citations.Core.Preparing;

/// <summary>What one id in a prepared request stands for.</summary>
/// <param name="Id">The id.</param>
/// <param name="Document">The document that it is in.</param>
/// <param name="Stretches">Its text, in order.</param>
/// <param name="AreLines">Whether the stretches are numbered lines, from 1.</param>
internal sealed record PreparedSource(string Id, PreparedDocument Document, List<Stretch> Stretches, bool AreLines)
{
    private Dictionary<(int, int), Lookup>? _cited;

    public Source Source => Document.Source with { Id = Id };

    public Passage? Whole => field ??= PassageOf(..);

    /// <summary>A copy that shares only what never changes. Its position was in its own request, and is left behind.</summary>
    public PreparedSource ForLaterTurn()
    {
        var source = Document.Source with { DocumentIndex = null, SearchResultIndex = null };
        return new(Id, new(source, Document.Texts, Document.IsText, Document.Context, Document.IsCitable), Stretches, AreLines);
    }

    public Lookup Look(string? locator) => Locator.Parse(locator) switch
    {
        null => Look(0, Stretches.Count - 1),
        { First: > 0 } lines when AreLines && lines.First <= lines.Last && lines.Last <= Stretches.Count =>
            Look(lines.First - 1, lines.Last - 1),
        _ => new(Source, Quote.None, (AreLines ? OutOfRange : Check.NoLineNumbers) with { Passage = Whole }, IsKnown: true),
    };

    private Check OutOfRange => new(Verdict.OutOfRange, $"the source's lines run from 1 to {Stretches.Count}");

    private Lookup Look(int first, int last)
    {
        if (!(_cited ??= []).TryGetValue((first, last), out var found))
        {
            var passage = PassageOf(Passage.Neighbours(first, last, Stretches.Count, index => Stretches[index].Range.Length));
            var quote = Document.QuoteOf(Stretches[first], Stretches[last]);
            _cited[(first, last)] = found = new(Source, quote, Check.Resolved with { Passage = passage }, IsKnown: true);
        }

        return found;
    }

    private Passage? PassageOf(Range stretches) =>
        Passage.Of(string.Join('\n', Stretches[stretches].Select(Document.TextOf)), Source.Title) is { } passage
            ? passage with { ReadBeyond = () => Document.Context }
            : null;
}
