using Citations.Core.Sources;

namespace Citations.Core.Rewriting;

/// <summary>Numbers an answer's sources from 1, in order of first use. Where the provider has numbered a source, its number stays.</summary>
internal sealed class SourceNumbers(ResponseSources listed)
{
    private readonly Dictionary<string, int> _byKey = [];
    private int _highest;

    public int For(Source source)
    {
        var key = source.Key;
        var number = source.Number
            ?? (key is not null && _byKey.TryGetValue(key, out var earlier) ? earlier : listed.Find(source)?.Source.Number)
            ?? Math.Max(_highest, listed.HighestNumber) + 1;
        if (key is not null)
        {
            _byKey.TryAdd(key, number);
        }

        _highest = Math.Max(_highest, number);
        return number;
    }
}
