using Citations.Core.Records;

namespace Citations.Core.Sources;

/// <summary>A verdict and its reason. The reason is recorded under every content setting, so it never quotes the exchange.</summary>
internal sealed record Check(Verdict Verdict, string? Detail = null)
{
    public static Check Verified { get; } = new(Verdict.Verified);

    public static Check Resolved { get; } = new(Verdict.Resolved);

    public bool IsWrong => Verdict is Verdict.Mismatch or Verdict.OutOfRange or Verdict.UnknownSource;

    public static Check Unchecked(string why) => new(Verdict.Unchecked, why);
}

/// <summary>What looking a marker up has found.</summary>
/// <param name="Source">The source, or only what the marker says of it.</param>
/// <param name="Quote">The lines or block that the marker points at.</param>
/// <param name="Check">The verdict, or null if it depends on the rest of the response.</param>
/// <param name="IsKnown">Whether the exchange describes the source.</param>
internal sealed record Lookup(Source Source, Quote Quote, Check? Check, bool IsKnown);
