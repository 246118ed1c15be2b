using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace Citations.Sinks.Journal;

/// <summary>Keeps the journal open for its writer: tries again while it cannot be opened, and rebuilds it when it turns out to be damaged.</summary>
internal sealed class JournalKeeper(JournalFile file, TimeProvider time, ILogger logger) : IDisposable
{
    private readonly RebuildPace _pace = new(time);
    private FileStream? _lock;
    private volatile OpenJournal? _open;
    private volatile string? _failure;
    private volatile string? _damage;
    private volatile string? _unrepaired;

    /// <summary>Null while it cannot be opened.</summary>
    public OpenJournal? Open => _open;

    /// <summary>Why records cannot be stored at the moment.</summary>
    public string? Failure => _failure;

    /// <summary>Why the last rebuild failed, if it did.</summary>
    public string? UnrepairedDamage => _unrepaired;

    public bool IsDamaged => _damage is not null;

    public static bool IsStorageError(Exception error) =>
        error is SqliteException or IOException or UnauthorizedAccessException || JournalRebuild.IsNeededAfter(error);

    /// <summary>Any thread may call this. Returns whether a rebuild follows.</summary>
    public bool NoteError(Exception error)
    {
        var rebuilds = JournalRebuild.IsNeededAfter(error) && !_pace.IsResting;
        _damage ??= rebuilds ? error.Message : null;
        return rebuilds;
    }

    public void NoteFailure(Exception error)
    {
        if (!NoteError(error) && _failure is null)
        {
            JournalLog.JournalFailed(logger, error.Message);
        }

        _failure = error.Message;
    }

    public void NoteSuccess()
    {
        if (_failure is not null)
        {
            _failure = null;
            JournalLog.JournalRecovered(logger);
        }
    }

    /// <exception cref="JournalException">The folder is in use or is not this user's, or its journal has a newer format.</exception>
    public bool TryOpen()
    {
        try
        {
            _lock ??= file.Lock();

            // To SQLite an empty file is a new database, so the lock file says whether there has been one.
            file.Inspect(mayBeNew: _lock.Length == 0);
            _open = new(file);
            _lock.SetLength(1);
        }
        catch (Exception error) when (IsStorageError(error))
        {
            NoteFailure(error);
        }

        return _open is not null;
    }

    /// <summary>Closes the journal, and rebuilds it. If that fails, the damaged one may still be of some use.</summary>
    public void Rebuild((long Records, long Exchanges) taken)
    {
        var started = time.GetTimestamp();
        JournalLog.Damaged(logger, _damage!);
        _failure = $"it is damaged, and is being rebuilt: {_damage}";
        Close();
        try
        {
            var rebuilt = JournalRebuild.Run(file, time, taken);
            JournalLog.Rebuilt(logger, rebuilt.Records, rebuilt.KeptPath);
            _unrepaired = null;
        }
        catch (Exception error) when (IsStorageError(error))
        {
            JournalLog.JournalFailed(logger, _failure = _unrepaired = $"it is damaged, and cannot be rebuilt: {error.Message}");
        }

        _pace.NoteRebuild(started, hasKeptCopy: _unrepaired is null);
        file.CloseReaders();
        _damage = null;
    }

    public void Dispose()
    {
        Close();
        _lock?.Dispose();
    }

    private void Close()
    {
        var open = _open;
        _open = null;
        file.CloseReaders();
        open?.Dispose();
    }
}
