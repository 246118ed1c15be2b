using System.CommandLine;
using System.CommandLine.Help;
using Citations.Gateway.UserInput;
using Citations.Sinks.Journal;

namespace Citations.Gateway.Commands;

internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        var root = new Command("citations-gateway", "Turns the citations in LLM responses into records. With no command, it serves.")
        {
            new HelpOption(),
            new VersionOption(),
            new ServeCommand(terminal),
            new CheckCommand(terminal),
            new ExtractCommand(terminal),
            new ScoreCommand(terminal),
            new ResendCommand(terminal),
            new JournalCommand(terminal),
            new HealthCommand(terminal),
            new DemoCommand(terminal),
        };
        var hasCommand = args is [var first, ..] && (!first.StartsWith('-') || first is "-h" or "-?" or "--help" or "--version");
        try
        {
            return await root.Parse(hasCommand ? args : ["serve", .. args], new() { ResponseFileTokenReplacer = null }).InvokeAsync(new()
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (Exception error) when (error is UserException or JournalException)
        {
            await terminal.Error.WriteLineAsync(error.Message);
            return 1;
        }
    }
}
