using Citations.Core.Records;

namespace Citations.Gateway.Admin;

/// <summary>How many records there are of each role and verdict.</summary>
internal sealed class RecordCounts
{
    public int Records => Cited + Consulted;

    public int Cited { get; private set; }

    public int Consulted { get; private set; }

    public Dictionary<string, int> Verdicts { get; } = [];

    public void Add(CitationRole role, Verdict? given)
    {
        _ = role == CitationRole.Cited ? Cited++ : Consulted++;
        if (given is { } verdict)
        {
            Verdicts[WireName.Of(verdict)] = Verdicts.GetValueOrDefault(WireName.Of(verdict)) + 1;
        }
    }
}
