using System.CommandLine;
using Citations.Gateway.UserInput;
using Citations.Sinks.Journal;

namespace Citations.Gateway.Commands;

internal sealed class JournalCommand : Command
{
    private readonly Terminal _terminal;

    public JournalCommand(Terminal terminal)
        : base("journal", "Checks, backs up or recovers the journal.")
    {
        _terminal = terminal;
        var target = new Argument<string>("FILE") { Description = "The new file to write." };
        Add(new("check", "Reads the whole journal, and exits with 1 if it is damaged. The gateway may be running."),
            (journal, _) => Check(journal));
        Add(new("backup", "Copies the journal to a file. The gateway may be running.") { target },
            (journal, arguments) => Backup(journal, arguments.GetRequiredValue(target)));
        Add(new("recover", "Rebuilds a damaged journal from what can be read, and keeps the old file. The gateway must be stopped."),
            (journal, _) => Recover(journal));
    }

    private static string OwnerNote => Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows()
        ? " It now belongs to root. If the gateway runs as another user, chown the data folder's files to that user."
        : "";

    private static string Check(JournalMaintenance journal)
    {
        var (records, problems) = journal.Check();
        if (records is null)
        {
            const string WayOut = "Stop the gateway and run \"journal recover\", or restore a backup.";
            throw new UserException(string.Join(Environment.NewLine, [$"{journal.Path}: the journal is damaged.", .. problems, WayOut]));
        }

        return $"{journal.Path}: no damage in {records} records.";
    }

    private static string Backup(JournalMaintenance journal, string target)
    {
        journal.Backup(target);
        return $"{target}: a copy of {journal.Path}.";
    }

    private static string Recover(JournalMaintenance journal) => journal.Recover() is { } rebuilt
        ? $"{journal.Path}: rebuilt with the {rebuilt.Records} records that could be read.{OwnerNote}"
        : $"{journal.Path}: no damage. It has been rewritten without its unused space.";

    private void Add(Command command, Func<JournalMaintenance, ParseResult, string> run)
    {
        var folder = new DataFolderOptions(command);
        command.SetAction(async (arguments, _) =>
        {
            var journal = new JournalMaintenance(await folder.ReadAsync(arguments, _terminal));
            await _terminal.Output.WriteLineAsync(run(journal, arguments));
            foreach (var name in journal.DamagedCopies)
            {
                await _terminal.Output.WriteLineAsync(
                    $"A damaged journal is kept beside it as {name}. Move or delete it once you no longer need it.");
            }
        });
        Add(command);
    }
}
