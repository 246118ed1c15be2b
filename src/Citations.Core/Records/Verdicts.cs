namespace Citations.Core.Records;

internal static class Verdicts
{
    /// <summary>Whether a verdict says that the pointer is false.</summary>
    public static bool IsWrong(Verdict? verdict) => verdict is Verdict.Mismatch or Verdict.OutOfRange or Verdict.UnknownSource;
}
