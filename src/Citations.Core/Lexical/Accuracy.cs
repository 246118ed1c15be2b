namespace Citations.Core.Lexical;

/// <summary>Counts how findings agree with the labels that people gave the same pairs. A share of no pairs is not a number.</summary>
internal sealed class Accuracy
{
    private (int All, int Above, int Flagged) _supported;
    private (int All, int Above, int Flagged) _unsupported;

    public int Pairs => _supported.All + _unsupported.All;

    /// <summary>The mean of the shares of supported pairs that score at least 0.5, and of unsupported ones that score less.</summary>
    public double Balanced =>
        (Share(_supported.Above, _supported.All) + 1 - Share(_unsupported.Above, _unsupported.All)) / 2;

    /// <summary>The share of unsupported pairs that are called so.</summary>
    public double Recall => Share(_unsupported.Flagged, _unsupported.All);

    /// <summary>The share of supported pairs that are called unsupported.</summary>
    public double FalseRate => Share(_supported.Flagged, _supported.All);

    public void Add(bool isSupported, SupportFinding finding)
    {
        ref var counts = ref isSupported ? ref _supported : ref _unsupported;
        counts.All++;
        counts.Above += finding.Score >= 0.5 ? 1 : 0;
        counts.Flagged += finding.Result == SupportResult.Unsupported ? 1 : 0;
    }

    private static double Share(int part, int whole) => (double)part / whole;
}
