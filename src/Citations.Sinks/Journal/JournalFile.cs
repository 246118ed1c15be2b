using System.Globalization;
using Citations.Sinks.Journal.Pages;
using Microsoft.Data.Sqlite;

namespace Citations.Sinks.Journal;

/// <summary>The journal's files in a data folder, and how they are opened. They hold prompts and answers, so only their owner may read them.</summary>
internal sealed class JournalFile(string folder)
{
    private const string DamagedPrefix = "journal.damaged-";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private static readonly string[] Companions = ["-wal", "-shm"];

    public string Path { get; } = System.IO.Path.Combine(System.IO.Path.GetFullPath(folder), "journal.db");

    private string Folder => System.IO.Path.GetDirectoryName(Path)!;

    /// <summary>Opens a journal for writing, and creates or migrates it if need be.</summary>
    /// <exception cref="JournalException">It has a newer format.</exception>
    public static SqliteConnection OpenWriter(string path)
    {
        KeepPrivate(path);
        var connection = Connect(path, SqliteOpenMode.ReadWriteCreate, pooling: false);
        try
        {
            connection.Open();

            // In WAL mode NORMAL survives the death of the process. Only a power cut can take the last commits.
            connection.Execute("PRAGMA busy_timeout = 500; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;");

            // A checkpoint syncs the disk twice, so one is made for every 32 MB and not for every 4.
            connection.Execute("PRAGMA wal_autocheckpoint = 8192; PRAGMA journal_size_limit = 67108864; PRAGMA cache_size = -8192;");

            // What is deleted is overwritten, and no copy of it goes to a temporary file.
            connection.Execute("PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY;");
            JournalSchema.Migrate(connection);
            return connection;
        }
        catch (SqliteException error) when (error.SqliteErrorCode == SQLitePCL.raw.SQLITE_ERROR)
        {
            // These statements hold on any sound journal.
            connection.Dispose();
            throw new InvalidDataException(error.Message, error);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>Creates the file if it is missing. SQLite gives the files that it adds the same permissions.</summary>
    public static void KeepPrivate(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        if (!File.Exists(path))
        {
            var options = new FileStreamOptions { Mode = FileMode.OpenOrCreate, Access = FileAccess.Write, UnixCreateMode = OwnerOnly };
            File.Open(path, options).Dispose();
        }

        try
        {
            foreach (var existing in WithCompanions(path).Where(File.Exists))
            {
                File.SetUnixFileMode(existing, OwnerOnly);
            }
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            // Another user owns the file, or the volume has no permissions. Its records still have to be stored.
        }
    }

    public static void Delete(string path) => WithCompanions(path).ToList().ForEach(File.Delete);

    /// <summary>The names of the damaged journals that are kept in the folder.</summary>
    public List<string> DamagedCopies() => Directory.Exists(Folder)
        ? [.. new DirectoryInfo(Folder).EnumerateFiles($"{DamagedPrefix}*.db").Select(file => file.Name).Order(StringComparer.Ordinal)]
        : [];

    /// <exception cref="JournalException">The folder has no journal.</exception>
    public JournalFile Existing() => File.Exists(Path)
        ? this
        : throw new JournalException($"{folder}: there is no journal here. Name the gateway's data folder or its configuration.");

    /// <summary>Looks for damage that SQLite would pass over, and then write over. So it comes before the first connection.</summary>
    /// <param name="mayBeNew">Whether an empty file is a journal yet to be made.</param>
    /// <exception cref="InvalidDataException">There is some.</exception>
    public void Inspect(bool mayBeNew)
    {
        // A log that a gateway is writing can look broken, but not twice in one place.
        if (FindDamage(mayBeNew) is { } damage && FindDamage(mayBeNew) == damage)
        {
            throw new InvalidDataException(damage);
        }
    }

    /// <summary>Claims the folder for this process. The system lets go of the claim however the process ends.</summary>
    /// <exception cref="JournalException">The folder is in use, or is not this user's to write to.</exception>
    /// <exception cref="IOException">The disk is full.</exception>
    public FileStream Lock()
    {
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, OwnerOnly | UnixFileMode.UserExecute);
        }
        catch (Exception error) when (IsSetupError(error))
        {
            throw new JournalException($"{folder}: cannot create the data folder. {error.Message}", error);
        }

        var path = System.IO.Path.ChangeExtension(Path, ".lock");
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (Exception error) when (IsSetupError(error))
        {
            var isHeld = error is IOException && File.Exists(path);
            var cause = isHeld
                ? "another process is using this data folder. Give each gateway its own."
                : $"cannot write to the data folder. {error.Message}";
            throw new JournalException($"{folder}: {cause}", error);
        }
    }

    public SqliteConnection OpenReader()
    {
        var connection = Connect(Path, SqliteOpenMode.ReadOnly, pooling: true);
        connection.Open();
        return connection;
    }

    public void CloseReaders()
    {
        using var connection = Connect(Path, SqliteOpenMode.ReadOnly, pooling: true);
        SqliteConnection.ClearPool(connection);
    }

    /// <summary>Makes another file the journal, and returns where the damaged one is kept.</summary>
    public string Replace(string fresh, DateTimeOffset now)
    {
        var time = now.UtcDateTime.ToString("yyyyMMdd'T'HHmmssfff'Z'", CultureInfo.InvariantCulture);
        var kept = System.IO.Path.Combine(Folder, $"{DamagedPrefix}{time}.db");
        KeepPrivate(Path);

        // The old log must never be taken for the new file's.
        foreach (var suffix in Companions.Where(suffix => File.Exists(Path + suffix)))
        {
            File.Move(Path + suffix, kept + suffix);
        }

        File.Replace(fresh, Path, kept);
        return kept;
    }

    private static IEnumerable<string> WithCompanions(string path) => Companions.Select(suffix => path + suffix).Prepend(path);

    private static bool IsSetupError(Exception error)
    {
        const int NoSpace = 28, OverQuota = 122, WindowsDiskFull = unchecked((int)0x80070070);
        return error is UnauthorizedAccessException or IOException { HResult: not (NoSpace or OverQuota or WindowsDiskFull) };
    }

    private static SqliteConnection Connect(string path, SqliteOpenMode mode, bool pooling) =>
        new(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = pooling, DefaultTimeout = 1 }.ConnectionString);

    private string? FindDamage(bool mayBeNew)
    {
        if (!File.Exists(Path))
        {
            // SQLite would start a new file, and throw the log's commits away.
            return new FileInfo($"{Path}-wal") is { Exists: true, Length: > 0 } ? "the file is missing, and its write-ahead log is not" : null;
        }

        using var pages = new DatabasePages(Path);
        return !mayBeNew && new FileInfo(Path).Length == 0 ? "the file is empty"
            : pages.HasBrokenHeader ? "the file's header is damaged"
            : pages.LogResumesAt is { } offset ? $"the write-ahead log has a bad frame before byte {offset}"
            : null;
    }
}
