namespace Citations.Core.Answers;

/// <summary>A response's citations in the order in which they were seen. It hands each on once, when nothing can change it any more.</summary>
internal sealed class CitationLedger(MemoryAccount memory, Action<Citation> onSettled)
{
    private const int LongestUncountedQuote = 128;
    private const int FarthestBeside = 20;

    private readonly List<Citation> _citations = [];
    private HashSet<string>? _quotes;

    public IReadOnlyList<Citation> All => _citations;

    /// <summary>Whether every citation waits for the end of the response.</summary>
    public bool SettlesLast { get; set; }

    public Citation Track(Citation citation)
    {
        memory.Retain(512 + 2L * (citation.Native?.Json.Length ?? 0));
        if (citation.Quote.Text is { Length: > LongestUncountedQuote } quote && (_quotes ??= new(ReferenceEqualityComparer.Instance)).Add(quote))
        {
            memory.Retain(2L * quote.Length);
        }

        citation.Position = _citations.Count;
        _citations.Add(citation);
        return citation;
    }

    /// <summary>The other citations of the same claim, as in <c>[1][2]</c>.</summary>
    public List<Citation> Beside(Citation citation)
    {
        var start = Math.Max(citation.Position - FarthestBeside, 0);
        var end = Math.Min(citation.Position + FarthestBeside + 1, _citations.Count);
        return _citations[start..end]
            .FindAll(other => other != citation && other.Part == citation.Part && other.Claim == citation.Claim);
    }

    /// <summary>Says that the text at a citation's place has gone to the client, so its offsets are settled.</summary>
    public void NoteLeft(Citation citation)
    {
        if (citation.IsFinal && !SettlesLast)
        {
            Settle(citation);
        }
    }

    /// <summary>Hands on the citations that were waiting for the rest of the response.</summary>
    public void SettleRest() => _citations.ForEach(Settle);

    private void Settle(Citation citation)
    {
        if (!citation.IsRecorded)
        {
            citation.IsRecorded = true;
            onSettled(citation);
        }
    }
}
