using System.Collections.Concurrent;
using Citations.Core.Records;
using Citations.Sinks.Journal.Pages;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Citations.Sinks.Journal;

/// <summary>The embedded store of records, and the outbox that sinks read from. One thread does all the writing, in group commits.</summary>
public sealed class SqliteJournal : IJournal, IDisposable
{
    private static readonly TimeSpan LongestWaitForRebuild = TimeSpan.FromSeconds(5);

    private readonly ILogger _logger;
    private readonly JournalQueue _queue;
    private readonly JournalKeeper _keeper;
    private readonly JournalWriter _writer;
    private long _dropped;
    private bool _isDisposed;

    /// <summary>
    /// Opens the journal, and creates it if need be. A damaged one is rebuilt. While that lasts, or the disk is full,
    /// records wait in memory and <see cref="Failure"/> says why.
    /// </summary>
    /// <exception cref="JournalException">The folder is in use or is not this user's to write to, or its journal has a newer format.</exception>
    public SqliteJournal(JournalOptions options, ILogger<SqliteJournal>? logger = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        Options = options;
        File = new(options.Folder);
        _logger = logger ?? (ILogger)NullLogger.Instance;
        _queue = new(options.QueueSize);
        _keeper = new(File, options.Time, _logger);
        try
        {
            File.DamagedCopies().ForEach(name => JournalLog.DamagedCopyKept(_logger, name));
            _writer = new(_keeper, _queue, _logger);
        }
        catch
        {
            _keeper.Dispose();
            throw;
        }

        Upkeep = new(this, _logger);
    }

    /// <summary>Why records cannot be stored at the moment, or null if they can.</summary>
    public string? Failure => _keeper.Failure;

    /// <summary>Whatever keeps the journal from working as it should, even if it can store records.</summary>
    internal string? Trouble => Failure ?? _keeper.UnrepairedDamage ?? Upkeep.Failure;

    internal JournalOptions Options { get; }

    internal JournalFile File { get; }

    internal JournalUpkeep Upkeep { get; }

    /// <exception cref="JournalException">The journal is not open.</exception>
    internal PageGaps Gaps => _keeper.Open?.Gaps ?? throw JournalException.Unavailable(Failure);

    internal Signal Committed => _writer.Committed;

    /// <summary>The position of the last record that was stored.</summary>
    internal long Newest => _writer.Newest;

    internal long NewestExchange => _writer.NewestExchange;

    /// <summary>The position of the last record that was pruned.</summary>
    internal long Pruned
    {
        get => _writer.Pruned;
        set => _writer.Pruned = value;
    }

    /// <summary>The bytes in use, as of the last look.</summary>
    internal long Size { get; set; }

    /// <summary>The sinks that records wait for, by name.</summary>
    internal ConcurrentDictionary<string, Outbox> Outboxes { get; } = [];

    internal int Queued => _queue.Count;

    /// <summary>Records that found the queue full.</summary>
    internal long Dropped => Volatile.Read(ref _dropped);

    /// <inheritdoc />
    public void Append(CitationRecord record, IReadOnlyList<string>? sinks)
    {
        ArgumentNullException.ThrowIfNull(record);
        if (!_queue.TryAdd(QueuedRecord.Of(record, sinks)) && Interlocked.Increment(ref _dropped) is var dropped && long.IsPow2(dropped))
        {
            JournalLog.QueueFull(_logger, dropped);
        }
    }

    /// <inheritdoc />
    public Action<CitationRecord> AppendProvisional(CitationRecord record, IReadOnlyList<string>? sinks)
    {
        ArgumentNullException.ThrowIfNull(record);
        var isQueued = _queue.TryAdd(QueuedRecord.Of(record, sinks) with { IsProvisional = true });
        return isQueued ? _queue.Settle : final => Append(final, sinks);
    }

    /// <inheritdoc />
    public void Append(ExchangeSummary exchange) => _queue.Add(exchange);

    /// <inheritdoc />
    public Task FlushAsync() => Failure is null ? _queue.FlushAsync() : Task.CompletedTask;

    /// <summary>Stores what is still queued, and closes the journal.</summary>
    public void Dispose()
    {
        if (!Interlocked.Exchange(ref _isDisposed, true))
        {
            Upkeep.Dispose();
            _writer.Dispose();
            _keeper.Dispose();
        }
    }

    /// <summary>Runs on the writer's thread, between commits.</summary>
    internal Task RunAsync(Action<SqliteConnection> work) => _queue.Add(new JournalJob(work));

    /// <exception cref="JournalException">The journal is not open.</exception>
    internal SqliteConnection OpenReader() => _keeper.Open is null ? throw JournalException.Unavailable(Failure) : File.OpenReader();

    /// <summary>Reads on the caller's thread.</summary>
    internal T Read<T>(Func<SqliteConnection, T> read)
    {
        try
        {
            using var connection = OpenReader();
            return read(connection);
        }
        catch (Exception error)
        {
            NoteError(error);
            throw;
        }
    }

    /// <summary>Takes a reader's error. Returns whether it has found damage, which is now rebuilt away.</summary>
    internal bool NoteError(Exception error)
    {
        var rebuilds = !Volatile.Read(ref _isDisposed) && _keeper.NoteError(error);
        _ = rebuilds ? WaitForWriterAsync() : null;
        return rebuilds;
    }

    /// <summary>Completes once a reader sees the records so far, as far as the journal is able to store them.</summary>
    /// <param name="inSearch">Whether a search has to find them too.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    internal async Task CatchUpAsync(bool inSearch, CancellationToken cancellationToken)
    {
        await (_keeper.IsDamaged || _keeper.Open is null ? WaitForWriterAsync() : Task.CompletedTask);
        await FlushAsync().WaitAsync(cancellationToken);
        for (var target = Newest; inSearch && Failure is null && _keeper.Open?.Search.Position < target;)
        {
            await RunAsync(_ => _keeper.Open!.Search.Step(Newest, isUrgent: true)).WaitAsync(cancellationToken);
        }
    }

    /// <summary>The writer rebuilds or opens the journal before any job.</summary>
    private async Task WaitForWriterAsync() =>
        await RunAsync(_ => { }).WaitAsync(LongestWaitForRebuild).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
