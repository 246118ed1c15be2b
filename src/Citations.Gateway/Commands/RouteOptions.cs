using System.CommandLine;
using Citations.Core.Settings;
using Citations.Gateway.Configuration;
using Citations.Gateway.UserInput;
using Citations.Yarp.Settings;

namespace Citations.Gateway.Commands;

/// <summary>The flags by which a command takes one route's settings from a configuration file.</summary>
internal sealed class RouteOptions(Terminal terminal, string description)
{
    private readonly Option<string> _config = new("--config", "-c") { HelpName = "FILE", Description = description };
    private readonly Option<string> _route =
        new("--route") { HelpName = "NAME", Description = "Which route, if the file has several." };

    public Option[] All => [_config, _route];

    /// <summary>Without a file there are no settings, and the name is as it was given.</summary>
    public async Task<(string? Name, RouteSettings? Settings)> ReadAsync(ParseResult arguments)
    {
        var name = arguments.GetValue(_route);
        if (arguments.GetValue(_config) is not { } file)
        {
            return (name, null);
        }

        var routes = (await new ConfigSource(terminal.Environment) { File = file }.LoadAsync()).Routes;
        var names = routes.Select(route => route.RouteId);
        var chosen = routes.FirstOrDefault(route =>
                name is null ? routes.Count == 1 : route.RouteId.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new UserException($"--route: say which route of {file} to use. {Suggestion.For(name ?? "", names)}");
        return (chosen.RouteId, RouteSettings.For(chosen));
    }
}
