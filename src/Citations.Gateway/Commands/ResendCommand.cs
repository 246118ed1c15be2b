using System.CommandLine;
using Citations.Sinks.Journal;

namespace Citations.Gateway.Commands;

internal sealed class ResendCommand : Command
{
    public ResendCommand(Terminal terminal)
        : base("resend", "Has the records that sinks refused sent again: by the running gateway, or at its next start.")
    {
        var folder = new DataFolderOptions(this);
        var sink = new Option<string>("--sink") { HelpName = "NAME", Description = "Only this sink's records." };
        Add(sink);
        SetAction(async (arguments, _) =>
        {
            var name = arguments.GetValue(sink);
            var requested = new JournalMaintenance(await folder.ReadAsync(arguments, terminal)).RequestResend(name);
            var none = name is null ? "No records are set aside." : $"No records are set aside for a sink named \"{name}\".";
            var lines = requested.Select(found => $"{found.Sink}: {found.Count} to be sent again.").DefaultIfEmpty(none);
            await terminal.Output.WriteLineAsync(string.Join(Environment.NewLine, lines));
        });
    }
}
