using System.CommandLine;
using Citations.Gateway.Scoring;
using Citations.Gateway.UserInput;

namespace Citations.Gateway.Commands;

internal sealed class ScoreCommand : Command
{
    private const int MostProblemsShown = 20;

    private readonly Terminal _terminal;
    private readonly RouteOptions _route;
    private readonly Scoreboard _scoreboard = new();
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "JSON lines with \"claim\", \"passage\" and, for figures, \"label\". "
            + "A folder means its .jsonl files. \"-\" is standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private int _problems;

    public ScoreCommand(Terminal terminal)
        : base("score", "Checks whether passages support claims, and prints each line again with the result.")
    {
        (_terminal, _route) = (terminal, new(terminal, "Ask the judge of a route in this file."));
        Add(_files);
        Array.ForEach(_route.All, Add);
        SetAction((arguments, _) => ScoreAsync(arguments));
    }

    private static IEnumerable<string> FilesAt(string path) => !Directory.Exists(path) ? [path]
        : Directory.GetFiles(path, "*.jsonl") is [_, ..] files ? files.Order(StringComparer.Ordinal)
        : throw new UserException($"{path}: this folder has no .jsonl file.");

    private async Task<int> ScoreAsync(ParseResult arguments)
    {
        var (route, settings) = await _route.ReadAsync(arguments);
        if (route is not null && settings is null)
        {
            throw new UserException("--route: needs --config, with a route of that name that has citation settings.");
        }

        using var scorer = new Scorer(settings?.Judge);
        foreach (var path in arguments.GetRequiredValue(_files).SelectMany(FilesAt).ToList())
        {
            var name = path == "-" ? "standard input" : path;
            var text = path == "-" ? await TextFile.ReadUtf8Async(_terminal.Input) : TextFile.ReadUtf8(path);
            await ScoreAsync(name, PairLine.In(TextFile.RequireUtf8(text, name)), scorer);
        }

        string[] rest = _problems > MostProblemsShown ? [$"{_problems - MostProblemsShown} more lines have problems."] : [];
        foreach (var line in rest.Concat(scorer.JudgeFailures).Concat(_scoreboard.Lines()))
        {
            await _terminal.Error.WriteLineAsync(line);
        }

        return _problems == 0 ? 0 : 1;
    }

    /// <summary>A bad line is printed as it is, so that the output still has a line for each.</summary>
    private async Task ScoreAsync(string name, IEnumerable<PairLine> lines, Scorer scorer)
    {
        var isEmpty = true;
        await foreach (var (line, finding) in scorer.CheckAsync(lines))
        {
            isEmpty = false;
            await _terminal.Output.WriteLineAsync(line.With(finding));
            await (line.Problem is { } problem ? ReportAsync($"{name}:{line.Number}: {problem}") : Task.CompletedTask);
            if (line.IsSupported is { } isSupported && finding is not null)
            {
                _scoreboard.Add(name, isSupported, finding);
            }
        }

        await (isEmpty ? ReportAsync($"{name}: it is empty.") : Task.CompletedTask);
    }

    private Task ReportAsync(string problem) =>
        ++_problems <= MostProblemsShown ? _terminal.Error.WriteLineAsync(problem) : Task.CompletedTask;
}
