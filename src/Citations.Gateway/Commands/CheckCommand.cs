using System.CommandLine;
using Citations.Gateway.Configuration;

namespace Citations.Gateway.Commands;

internal sealed class CheckCommand : Command
{
    public CheckCommand(Terminal terminal)
        : base("check", "Lists every problem in a configuration file. It opens no port and reaches no sink.")
    {
        var file = new Option<string>("--config", "-c") { HelpName = "FILE", Description = "A YAML or JSON file.", Required = true };
        Add(file);
        SetAction(async (arguments, _) =>
        {
            var source = new ConfigSource(terminal.Environment) { File = arguments.GetValue(file) };
            var config = await source.LoadAsync();
            foreach (var warning in config.Warnings)
            {
                await terminal.Error.WriteLineAsync(warning);
            }

            await terminal.Output.WriteLineAsync($"{source.File}: no problems in {Count(config.Routes.Count, "route")} and {Count(config.Sinks.Count, "sink")}.");
        });
    }

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
