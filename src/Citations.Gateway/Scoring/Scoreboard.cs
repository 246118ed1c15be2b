using System.Globalization;
using Citations.Core.Lexical;
using Citations.Core.Records;

namespace Citations.Gateway.Scoring;

/// <summary>How the findings agree with the labels, for each file and for all.</summary>
internal sealed class Scoreboard
{
    private readonly OrderedDictionary<string, Accuracy> _byFile = [];
    private readonly Accuracy _all = new();

    public void Add(string file, bool isSupported, SupportFinding finding)
    {
        _byFile.TryAdd(file, new());
        _byFile[file].Add(isSupported, finding);
        _all.Add(isSupported, finding);
    }

    /// <summary>Files differ in size, so each counts the same in the balanced accuracy of all.</summary>
    public IEnumerable<string> Lines()
    {
        var mean = _byFile.Values.Select(file => file.Balanced).Where(double.IsFinite).DefaultIfEmpty(_all.Balanced).Average();
        var files = _byFile.Select(file => Line(file.Key, file.Value, file.Value.Balanced));
        return _byFile.Count > 1 ? files.Append(Line($"all {_byFile.Count} files", _all, mean, "mean ")) : files;
    }

    private static string Line(string name, Accuracy accuracy, double balanced, string kind = "") =>
        $"{name}: {accuracy.Pairs} labelled, {kind}balanced accuracy {Percent(balanced)}, "
        + $"flag recall {Percent(accuracy.Recall)}, flag false rate {Percent(accuracy.FalseRate)}";

    private static string Percent(double share) =>
        double.IsFinite(share) ? share.ToString("0.0%", CultureInfo.InvariantCulture) : "n/a";
}
