using System.CommandLine;
using Citations.Gateway.Configuration;

namespace Citations.Gateway.Commands;

/// <summary>The two ways to tell a command where the journal is.</summary>
internal sealed class DataFolderOptions
{
    private readonly Option<string> _file =
        new("--config", "-c") { HelpName = "FILE", Description = "The gateway's configuration, which names its data folder." };
    private readonly Option<string> _data = new("--data") { HelpName = "FOLDER", Description = "The data folder. The default is ./data." };

    public DataFolderOptions(Command command) => Array.ForEach([_file, _data], command.Add);

    public async Task<string> ReadAsync(ParseResult arguments, Terminal terminal)
    {
        Flag folder = new(_data.Name, "data", arguments.GetValue(_data));
        var config = await new ConfigSource(terminal.Environment) { File = arguments.GetValue(_file), Flags = [folder] }.LoadAsync();
        return config.Process.Journal.Folder;
    }
}
