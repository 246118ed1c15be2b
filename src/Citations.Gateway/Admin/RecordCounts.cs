using Citations.Core.Records;
using Citations.Sinks.Queries;

namespace Citations.Gateway.Admin;

/// <summary>How many records there are of each role and verdict.</summary>
internal sealed class RecordCounts
{
    public int Records => Cited + Consulted;

    public int Cited { get; private set; }

    public int Consulted { get; private set; }

    public Dictionary<string, int> Verdicts { get; } = [];

    public void Add(Tally tally)
    {
        _ = tally.Role == CitationRole.Cited ? Cited++ : Consulted++;
        if (tally.Verdict is { } verdict)
        {
            Verdicts[WireName.Of(verdict)] = Verdicts.GetValueOrDefault(WireName.Of(verdict)) + 1;
        }
    }
}
