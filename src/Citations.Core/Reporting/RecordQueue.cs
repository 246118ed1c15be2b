using Citations.Core.Answers;
using Citations.Core.Hosting;
using Citations.Core.Lookups;
using Citations.Core.Sources;

namespace Citations.Core.Reporting;

/// <summary>
/// Takes a response's records through their last checks, and gives them out in order. One whose passage has only a part of the claim waits
/// until that claim can get no other source. Work that would hold the text up is left to the host, and so are the records after it.
/// </summary>
internal sealed class RecordQueue(
    CitationOptions options, ExchangeInfo info, ExchangeSources sources, CitationLedger ledger, Action<CitationRecord> onRecord)
{
    // In characters compared. The first is about half a millisecond.
    private const int MostForOneRecord = 64 << 10;
    private const int MostWhileStreaming = 1 << 20;
    private const long MostForBetterSources = 32 << 20;
    private const long MostInAll = 128 << 20;
    private const int CostOfASource = 32;

    private readonly Queue<Draft> _waiting = [];
    private readonly List<PendingRecord> _pending = [];
    private long _compared;
    private bool _isDeferring;

    private bool AsksJudge => info.OnQuestion is not null;

    public void Add(CitationRecord record, Citation citation, Check check)
    {
        var passage = sources.PassageOf(citation.Source, citation.Quote, check);
        var hasBoth = options.Support.Enabled && record.ClaimStart is not null && (passage is not null || check.Slow is not null);
        var support = hasBoth && _compared < MostInAll
            ? new SupportCheck(citation, citation.Claim!.Value, options.Record.Content)
            : null;
        var isLexicalOnly = support is not null && check.Slow is null && !AsksJudge;
        var isQuick = isLexicalOnly && TrySpend(passage!.Text.Length + citation.Claim!.Value.Length);
        var needs = support is null ? SupportNeeds.Nothing : isQuick ? support.NeedsBeside(passage!) : SupportNeeds.Others;
        _waiting.Enqueue(new(record, citation, check, passage, support, needs));
        Advance(isAtEnd: false, isBetweenFrames: false);
    }

    /// <summary>Gives out a record that has no place in the answer, and so no checks.</summary>
    public void Add(CitationRecord consulted) => onRecord(consulted);

    /// <summary>Called after each frame, because a provider can cite several sources for one claim in one event.</summary>
    public void Advance() => Advance(isAtEnd: false, isBetweenFrames: true);

    /// <summary>Gives out every record, and runs the slow checks that no host has taken.</summary>
    public void Drain()
    {
        Advance(isAtEnd: true, isBetweenFrames: true);
        _pending.ForEach(pending => Give(pending.Run(CancellationToken.None)));
        _pending.Clear();
    }

    private void Advance(bool isAtEnd, bool isBetweenFrames)
    {
        while (_waiting.TryPeek(out var draft)
            && (isAtEnd || draft.Needs < SupportNeeds.Others || (isBetweenFrames && ClaimPlace.IsOver(draft.Citation))))
        {
            Finish(_waiting.Dequeue());
        }
    }

    private void Finish(Draft draft)
    {
        var readsPdf = draft.Check.Slow is not null;
        var isQuick = draft.Needs == SupportNeeds.Nothing || TrySpend(AddOthers(draft, draft.Support!));
        _isDeferring |= !isQuick && !readsPdf;
        if (!_isDeferring && !readsPdf)
        {
            Give(Complete(draft, CancellationToken.None));
        }
        else
        {
            var defer = info.OnPending ?? _pending.Add;
            defer(new(draft.Record, cancellationToken => Complete(draft, cancellationToken)) { ReadsPdf = readsPdf });
        }
    }

    /// <summary>Returns the most characters that the check can now have to compare.</summary>
    private long AddOthers(Draft draft, SupportCheck support)
    {
        // An invented source explains nothing that the others lack.
        support.Others = [.. ledger.Beside(draft.Citation)
            .Where(other => other.Check is not { IsWrong: true, Passage: null })
            .Select(other => sources.PassageOf(other.Source, other.Quote, other.Check))
            .Where(passage => passage is null || passage != draft.Passage)
            .Distinct()];
        support.Supplied = _compared < MostForBetterSources ? sources.Supplied() : [];
        var passages = support.Others.Append(draft.Passage).Sum(passage => (long)(passage?.Text.Length ?? 0));
        return passages + support.Supplied.Sum(source => source.Length + CostOfASource);
    }

    private bool TrySpend(long characters)
    {
        _compared += characters;
        return !_isDeferring && characters <= MostForOneRecord && _compared <= MostWhileStreaming;
    }

    private CheckedRecord Complete(Draft draft, CancellationToken cancellationToken)
    {
        var (record, passage) = (draft.Record, draft.Passage);
        if (draft.Check.Slow?.Invoke(cancellationToken) is { } check)
        {
            record = record with { Verdict = check.Verdict, VerdictDetail = check.DetailFor(options.Record.Content) };
            passage = check.Passage ?? (check.IsWrong ? null : passage);
        }

        return draft.Support is { } support && passage is not null
            ? support.Run(record, passage, AsksJudge, cancellationToken)
            : new(record);
    }

    private void Give(CheckedRecord done)
    {
        if (done.Question is null)
        {
            onRecord(done.Record);
        }
        else
        {
            info.OnQuestion!(done);
        }
    }

    private sealed record Draft(
        CitationRecord Record, Citation Citation, Check Check, Passage? Passage, SupportCheck? Support, SupportNeeds Needs);
}
