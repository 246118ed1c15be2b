using Citations.Gateway.Commands;

namespace Citations.Gateway.Tests.Support;

/// <summary>A command run in the test's own process. One that would keep running is told to stop at once.</summary>
internal sealed record CommandResult(int ExitCode, string Output, string Error)
{
    public IReadOnlyList<CitationRecord> Records => [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => RecordJson.Deserialize(System.Text.Encoding.UTF8.GetBytes(line)))];

    public static async Task<CommandResult> OfAsync(string[] args, Dictionary<string, string>? environment = null, byte[]? input = null)
    {
        using StringWriter output = new(), error = new();
        var exitCode = await CommandLine.RunAsync(args, new(new MemoryStream(input ?? []), output, error, environment ?? [], () => Task.CompletedTask));
        return new(exitCode, output.ToString(), error.ToString());
    }
}
