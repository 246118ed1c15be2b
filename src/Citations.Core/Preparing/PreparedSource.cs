using Citations.Core.Markers.Syntaxes;
using Citations.Core.Sources;

namespace Citations.Core.Preparing;

/// <summary>What one id in a prepared request stands for.</summary>
/// <param name="Id">The id.</param>
/// <param name="Document">The document that it is in.</param>
/// <param name="Passages">Its text, in order.</param>
/// <param name="AreLines">Whether the passages are numbered lines, from 1.</param>
internal sealed record PreparedSource(string Id, PreparedDocument Document, List<Passage> Passages, bool AreLines)
{
    private Dictionary<(int, int), Quote>? _quotes;

    public Lookup Look(string? locator)
    {
        var (quote, check) = Locator.Parse(locator) switch
        {
            null => (QuoteOf(0, Passages.Count - 1), Check.Resolved),
            { First: > 0 } lines when AreLines && lines.First <= lines.Last && lines.Last <= Passages.Count =>
                (QuoteOf(lines.First - 1, lines.Last - 1), Check.Resolved),
            _ => (Quote.None, AreLines ? new Check(Verdict.OutOfRange, $"the source's lines run from 1 to {Passages.Count}") : Check.NoLineNumbers),
        };
        return new(Document.Source with { Id = Id }, quote, check, IsKnown: true);
    }

    private Quote QuoteOf(int first, int last) => (_quotes ??= []).TryGetValue((first, last), out var quote)
        ? quote
        : _quotes[(first, last)] = Document.QuoteOf(Passages[first], Passages[last]);
}
