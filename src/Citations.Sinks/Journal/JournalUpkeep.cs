using Microsoft.Extensions.Logging;

namespace Citations.Sinks.Journal;

/// <summary>Prunes the journal every few seconds, and then scrubs what was deleted out of its files.</summary>
internal sealed class JournalUpkeep : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PauseForReaders = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestScrubAtClose = TimeSpan.FromSeconds(5);

    private readonly SqliteJournal _journal;
    private readonly ILogger _logger;
    private readonly JournalPruner _pruner;
    private readonly Scrubber _scrubber;
    private readonly CancellationTokenSource _closing = new();
    private volatile string? _failure;

    public JournalUpkeep(SqliteJournal journal, ILogger logger)
    {
        (_journal, _logger) = (journal, logger);
        _pruner = new(journal, logger);
        _scrubber = new(journal);
        _ = RunUntilClosedAsync(_closing.Token);
    }

    /// <summary>Why the last round failed, if it did.</summary>
    public string? Failure => _failure;

    public async Task PruneAsync()
    {
        for (var hasMore = true; hasMore;)
        {
            await _journal.RunAsync(connection => hasMore = _pruner.Step(connection));
        }
    }

    /// <inheritdoc cref="Scrubber.RunAsync"/>
    public Task<bool> ScrubAsync() => _scrubber.RunAsync();

    /// <summary>Tries until what was deleted is gone, and returns false if time runs out first. The rounds then finish it.</summary>
    public async Task<bool> ScrubWithinAsync(TimeSpan longest)
    {
        using var patience = new CancellationTokenSource(longest, _journal.Options.Time);
        try
        {
            while (!await ScrubAsync().WaitAsync(patience.Token))
            {
                await Task.Delay(PauseForReaders, patience.Token);
            }

            return true;
        }
        catch (Exception error) when (error is OperationCanceledException or JournalException || JournalKeeper.IsStorageError(error))
        {
            return false;
        }
    }

    /// <summary>Gives the scrubbing that is still due a little time. The rest is done after the next start.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        _closing.Dispose();
        Task.WaitAny([_journal.Failure is null ? Task.Run(ScrubAsync) : Task.CompletedTask], LongestScrubAtClose);
    }

    private async Task RunUntilClosedAsync(CancellationToken closing)
    {
        // The first pause also gives the sinks time to say what they still need.
        while (true)
        {
            await Task.Delay(Interval, _journal.Options.Time, closing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (closing.IsCancellationRequested)
            {
                return;
            }

            var error = await TryRoundAsync();

            // The damage that one round finds has been rebuilt away by the next.
            error = error is not null && JournalRebuild.IsNeededAfter(error) ? await TryRoundAsync() : error;
            if (error is not null && _failure is null && _journal.Failure is null && !closing.IsCancellationRequested)
            {
                JournalLog.UpkeepFailed(_logger, error.Message);
            }

            _failure = error?.Message;
        }
    }

    private async Task<Exception?> TryRoundAsync()
    {
        if (_journal.Failure is null && !File.Exists(_journal.File.Path))
        {
            return new FileNotFoundException("its file has been deleted while in use. A restart makes a new one");
        }

        try
        {
            await PruneAsync();
            await (_scrubber.IsResting ? Task.CompletedTask : _scrubber.RunAsync());
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }
}
