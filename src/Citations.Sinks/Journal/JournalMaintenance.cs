using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>What an operator can do to a data folder from outside the gateway. Each throws <see cref="JournalException"/> if it cannot.</summary>
internal sealed class JournalMaintenance(string folder)
{
    private const int MostProblems = 10;

    private readonly JournalFile _file = new JournalFile(folder).Existing();

    public string Path => _file.Path;

    public List<string> DamagedCopies => _file.DamagedCopies();

    /// <summary>Reads every page, and changes nothing. The count is null if there are problems.</summary>
    public (long? Records, List<string> Problems) Check() => Try<(long?, List<string>)>("cannot read the journal", () =>
    {
        try
        {
            _file.Inspect(mayBeNew: false);
            using var connection = _file.OpenReader();
            var problems = ProblemsIn(connection);
            return (problems.Count == 0 ? connection.Scalar("SELECT count(*) FROM citations") : null, problems);
        }
        catch (Exception error)
            when (JournalRebuild.IsNeededAfter(error) || error is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_ERROR })
        {
            return (null, [error.Message]);
        }
    });

    /// <summary>Writes the journal as it stands at one commit to a new file. A running gateway goes on writing meanwhile.</summary>
    public void Backup(string target)
    {
        if (string.IsNullOrWhiteSpace(target))
        {
            throw new JournalException("The backup's file name is empty. Name a new file.");
        }

        if (System.IO.Path.Exists(target))
        {
            throw new JournalException($"{target}: it exists already. Name a new file.");
        }

        Try($"cannot back up to {target}", () =>
        {
            _file.Inspect(mayBeNew: false);
            JournalFile.KeepPrivate(target);
            try
            {
                using var connection = _file.OpenReader();
                return connection.Execute("VACUUM INTO $1", System.IO.Path.GetFullPath(target));
            }
            catch
            {
                File.Delete(target);
                throw;
            }
        });
    }

    /// <summary>Rebuilds a damaged journal. A sound one is only rewritten without its unused space, and null is returned.</summary>
    public Rebuilt? Recover() => Try("cannot recover the journal", () =>
    {
        using var claim = Claim();
        if (Check().Problems.Count > 0)
        {
            return JournalRebuild.Run(_file, TimeProvider.System);
        }

        using var connection = JournalFile.OpenWriter(Path);
        foreach (var index in SearchIndex.Tables)
        {
            connection.Execute($"INSERT INTO {index} ({index}) VALUES ('optimize')");
        }

        connection.Execute("PRAGMA temp_store = FILE; VACUUM;");
        return null;
    });

    /// <summary>Marks set-aside records to be sent again, whether or not a gateway is running. Returns how many, for each sink.</summary>
    public List<(string Sink, long Count)> RequestResend(string? sink) => Try("cannot write to the journal", () =>
    {
        const string IsChosen = "$1 IS NULL OR sink = $1 COLLATE NOCASE";
        _file.Inspect(mayBeNew: false);
        using var connection = JournalFile.OpenWriter(Path);
        connection.Execute($"PRAGMA busy_timeout = 10000; UPDATE set_aside SET resend = $2 WHERE {IsChosen}", sink, Resend.Now);
        return connection.Rows(
            $"SELECT sink, count(*) FROM set_aside WHERE {IsChosen} GROUP BY sink", row => (row.GetString(0), row.GetInt64(1)), sink);
    });

    private static List<string> ProblemsIn(SqliteConnection connection)
    {
        if (connection.Scalar("PRAGMA user_version") is var stated && stated != JournalSchema.Version && JournalSchema.HasCurrentTables(connection))
        {
            return [$"its header says format {stated}, but its tables are those of format {JournalSchema.Version}"];
        }

        if (JournalSchema.Verify(connection) > 0)
        {
            StrayCursors.ThrowIfAny(connection);
        }

        var problems = connection.Rows($"PRAGMA integrity_check({MostProblems})", row => row.GetString(0));
        return problems is ["ok"]
            ? [.. UnreadableRows.In(connection).Take(MostProblems).Select(bad => $"row {bad.Row} of {bad.Table} cannot be read")]
            : problems;
    }

    private FileStream Claim()
    {
        try
        {
            return _file.Lock();
        }
        catch (JournalException error) when (error.InnerException is IOException)
        {
            throw new JournalException(
                $"{folder}: a gateway is using this data folder. Stop it first. It rebuilds by itself any damage that it meets.", error);
        }
    }

    private T Try<T>(string failure, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (JournalKeeper.IsStorageError(error))
        {
            throw new JournalException($"{Path}: {failure}. {error.Message}", error);
        }
        finally
        {
            _file.CloseReaders();
        }
    }
}
