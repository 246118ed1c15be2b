using Citations.Core.Answers;
using Citations.Core.AppMarkers;
using Citations.Core.Dialects;
using Citations.Core.Dialects.Shared;
using Citations.Core.Lookups;
using Citations.Core.Prompts;
using Citations.Core.Reporting;
using Citations.Core.Requests;

namespace Citations.Core.Exchanges;

/// <summary>Puts together what reads one response. Most of it can be made only when the dialect is known.</summary>
internal sealed class Reading
{
    private const int SmallestBudget = 1 << 20;

    private readonly CitationOptions _options;
    private readonly ExchangeInfo _info;
    private readonly PreparedRequest _request;
    private readonly Action<CitationRecord> _onRecord;
    private readonly MemoryAccount _memory;
    private readonly List<(AnswerPart Part, UnreadMarker Marker)> _unreadMarkers = [];
    private string[] _markerNotes = [];
    private RecordWriter? _records;
    private RecordQueue? _queue;
    private CitationLedger? _ledger;
    private AnswerSet? _answers;

    public Reading(CitationOptions options, ExchangeInfo info, Dialect? dialect, PreparedRequest request, Action<CitationRecord> onRecord)
    {
        (_options, _info, _request, _onRecord) = (options, info, request, onRecord);
        _memory = new(info.Budget);
        Dialect = dialect;
        Report = new(Unread, modelInPath: BedrockPath.Of(info.Path)?.Model);
        Sources = new(ReadRequest, new(_memory));
    }

    public Dialect? Dialect { get; private set; }

    public UnreadCounts Unread { get; } = new();

    public ResponseReport Report { get; }

    public ExchangeSources Sources { get; }

    public IEnumerable<AnswerPart> Parts => _answers?.Parts ?? [];

    /// <summary>Once it has ended: whether this was a whole answer that had sources to cite.</summary>
    public bool IsSourcedAnswer { get; private set; }

    public bool IsHoldingText => _answers is { IsHoldingText: true };

    /// <summary>The model that the request names, in its body or its path.</summary>
    public string? RequestedModel => _request.Original.Root["model"].String ?? BedrockPath.Of(_info.Path)?.Model;

    /// <summary>Null unless the request is a turn of a conversation that the provider stores.</summary>
    public StoredTurns? History => field ??= _request.Original.Root is { IsObject: true } root && Dialect?.LinkOf(root) is { } link
        ? new(Dialect, link, _info, _options.InspectionLimit)
        : null;

    /// <summary>A turn that calls a tool may say a few words first. Unless it cites, the answer is still to come.</summary>
    private bool HasAnswered => Parts.Any(part => part.Raw.Length > 0 && (!part.Answer.GoesOn || _ledger!.All.Count > 0));

    /// <summary>The reader for a response with this event or body, or null if it shows no dialect yet.</summary>
    public DialectReader? Open(JsonSlice data)
    {
        if (Dialect is { SharesPath: true } && _options.Dialect is null && DialectRegistry.ForResponse(data) is { } other && other != Dialect)
        {
            Dialect = other;
            Sources.UseRequestOf(ReadRequest());
        }

        if ((Dialect ??= DialectRegistry.ForResponse(data)) is not { } dialect)
        {
            return null;
        }

        var options = _options.Annotates && !dialect.HasCitations ? _options with { Mode = CitationMode.Links } : _options;
        _ledger = new(_memory, citation => _records!.Write(citation));
        _queue = new(_options, _info, Sources, _ledger, _onRecord);
        _records = new(_options.Record, _info, dialect.Name, Report, Sources, _queue);
        _answers = new(new(options, Sources, _memory, _ledger) { ExpectsAnnotations = dialect.AnnotatesMarkers });
        return dialect.CreateReader(new(options, _info, _request.Original, _answers, Report));
    }

    public void EndFrame() => _queue?.Advance();

    /// <summary>Why the response can be read no further, if it has come to hold too much.</summary>
    public UnreadReason? CheckMemory() =>
        _memory.Bytes > Math.Max(_options.InspectionLimit, SmallestBudget) ? UnreadReason.TooLarge
        : _memory.TryCover() ? null
        : UnreadReason.MemoryCap;

    /// <summary>Gives out the records that were waiting for the rest of the response.</summary>
    public void End()
    {
        if (_records is null || _ledger is null)
        {
            return;
        }

        if (Report.IsToBeResumed)
        {
            _records.DiscardRest();
        }

        foreach (var part in Parts)
        {
            part.Close();
            Unread.Count(UnreadReason.UnknownMarker, part.BadMarkers.Unknown);
        }

        Unread.Count(UnreadReason.MemoryCap, _request.Original.Lease.WasRefused ? 1 : 0);
        _ledger.SettleRest();
        _records.WriteRest(_ledger.All);
        FindUnreadMarkers();
        IsSourcedAnswer = Report.IsComplete && HasAnswered && Sources.HasAny;
        if (Report.ResponseId is { } id)
        {
            var isAnsweredLater = Report.RecordIdSeed is not null;
            History?.Keep(id, _request, Sources, mayHaveCited: isAnsweredLater || _ledger.All.Count > 0);
        }
    }

    /// <summary>Plain sentences on what was not read or not cited.</summary>
    public List<string> Notes()
    {
        var isUncited = IsSourcedAnswer && _ledger is { All.Count: 0 };
        var hasBrokenMarker = Parts.Any(part => part.BadMarkers.Malformed > 0);
        var onCiting = hasBrokenMarker ? ExchangeNotes.BrokenMarker : isUncited ? ExchangeSummary.NoneCited : null;
        string?[] notes = [.. Unread.ByReason.Keys.Select(ExchangeNotes.On), .. _markerNotes, onCiting];
        return [.. notes.OfType<string>()];
    }

    /// <summary>Adds what the model was given and, if wanted, what was said.</summary>
    public ExchangeSummary AddDetails(ExchangeSummary summary, bool withTranscript)
    {
        var supplied = HasAnswered && Report.MakesRecords ? SourceRoll.Of(Sources, _ledger!.All, _options) : [];
        return summary with
        {
            Sources = supplied.Count > 0 ? supplied : null,
            Question = withTranscript ? Question.In(_request.Original.Root, Sources.Request) : null,
            Answer = withTranscript ? FirstAnswer() : null,
        };
    }

    public IEnumerable<string> Explain() => Explanation.OfRequest(Sources.Request).Concat(Explanation.OfAnswer(_ledger?.All ?? [], _unreadMarkers));

    public void Release()
    {
        _memory.Release();
        _request.Original.Lease.End();
        _answers?.Release();
    }

    private void FindUnreadMarkers()
    {
        if (Sources.Request.Prompt is not { } prompt)
        {
            return;
        }

        var reason = Sources.Listed.HighestNumber > 0 ? "it is not in the response's list of sources, or stands where it could be data"
            : Sources.Outline.Hides == Concealment.NotSeen ? Concealment.NotSeen.Reason
            : prompt.Lists.Count == 0 ? AppPrompt.NoList
            : "it names no listed source in a form that is read";
        _unreadMarkers.AddRange(Parts.SelectMany(part => part.FindUnreadMarkers(reason).Select(marker => (part, marker))));
        if (_unreadMarkers.FindAll(found => found.Marker.IsDoubtful) is [var (firstPart, first), ..] doubts)
        {
            Unread.Count(UnreadReason.UnmatchedMarker, doubts.Count);
            var note = ExchangeNotes.OnMarkers(doubts.Count, first.Range.In(firstPart.Raw.Span), first.Reason, _options.Record.Content);
            _markerNotes = prompt.IsPartial ? [note, ExchangeNotes.PartlySearched] : [note];
        }
    }

    private RequestSources ReadRequest()
    {
        var root = _request.Original.Root;
        var outline = root.IsObject && Dialect is not null ? Dialect.Outline(root) : RequestOutline.OfUnseenRequest();
        History?.AddTo(outline, _request.Original.Lease);
        outline.Hide(ModelNames.Conceals(BedrockPath.Of(_info.Path)?.Model));
        return new(_request.Original, outline, _options, History?.WithPrepared(_request.Sources) ?? _request.Sources);
    }

    private string? FirstAnswer()
    {
        const int Longest = 1 << 20;
        var parts = Parts.Select(part => part.Answer).MinBy(answer => answer.Choice)?.Parts.Where(part => part.Raw.Length > 0) ?? [];
        var text = string.Concat(parts.Select(part => part.Delivered.Text.Span.ToString()));
        return text.Length > 0 ? Surrogates.Cut(text, Longest) : null;
    }
}
