using Citations.Core.Dialects;
using Citations.Core.Json;
using Citations.Core.Markers;
using Citations.Core.Records;
using Citations.Core.Settings;
using Citations.Core.Sources;

namespace Citations.Core.Answers;

/// <summary>What a response has said so far, in terms that no longer depend on its dialect.</summary>
internal sealed class Transcript(CitationOptions options, ExchangeInfo info, RequestBody request, Action<CitationRecord> onRecord)
{
    private const int SmallestBudget = 1 << 20;

    private readonly Dictionary<int, Answer> _answers = [];
    private readonly Dictionary<UnreadReason, int> _unread = [];
    private RecordWriter? _records;
    private RequestSources? _requestSources;
    private SourceLookup? _lookup;
    private bool _hasSearchedWeb;
    private bool _isJson;
    private bool _hasCompleted;
    private bool _hasFailed;
    private long _retainedBytes;
    private MemoryBudget.Share _share = new(info.Budget);

    public CitationOptions Options => options;

    public ExchangeInfo Info => info;

    public RequestBody Request => request;

    public MarkerGrammar Grammar { get; } = MarkerGrammar.For(options.Markers);

    public bool IsRewriting { get; } = options.Mode != CitationMode.Observe;

    public bool InsertsLinks { get; } = options.Mode == CitationMode.Links;

    public bool Annotates => options.Mode == CitationMode.Annotate;

    /// <summary>Takes the records that wait for a slow check. Without it, they are checked when the response ends.</summary>
    public Action<PendingRecord>? OnPending { get; set; }

    public bool MakesRecords { get; set; } = true;

    /// <summary>If set, a record's id comes from this and the citation's place, and so is the same whenever the response is read.</summary>
    public string? RecordIdSeed { get; set; }

    /// <summary>Whether a plain response is to come out as its stream did, with annotations too late for the text.</summary>
    public bool TextLeavesFirst { get; set; }

    public Dialect? Dialect { get; set; }

    public string? Model { get; private set; }

    public string? ResponseId { get; private set; }

    public ResponseSources Listed { get; private init; } = new();

    public RequestSources RequestSources => _requestSources ??= new(
        request,
        request.Root.IsObject && Dialect is not null ? Dialect.Outline(request.Root) : new() { Hides = RequestOutline.NotSeen },
        options.Markers);

    public RequestOutline Outline => RequestSources.Outline;

    public SourceLookup Lookup => _lookup ??= new(RequestSources, Listed);

    public ScanContext ScanContext => new(_hasSearchedWeb || Outline.SearchesWeb, Listed.HighestNumber > 0, IsJson);

    public bool IsJson => _isJson || Outline.WantsJson;

    public bool ExpectsAnnotations => Dialect is { AnnotatesMarkers: true };

    /// <summary>Whether the dialect has seen the last event.</summary>
    public bool IsOver { get; private set; }

    public bool IsComplete => _hasCompleted && !_hasFailed;

    /// <summary>Whether the response goes on at the provider, and this was only the start of it.</summary>
    public bool IsToBeResumed => RecordIdSeed is not null && !IsOver && !_hasCompleted && !MayHaveMissedEnding;

    /// <summary>Whether so much passed unread that the response's ending may have been in it.</summary>
    public bool MayHaveMissedEnding => !_hasFailed && _unread.Keys.Any(reason => reason is not (UnreadReason.MalformedJson or UnreadReason.UnknownEvent or UnreadReason.UnknownMarker or UnreadReason.RequestTooLarge));

    /// <summary>How many parts have text that is held back.</summary>
    public int HoldingParts { get; set; }

    public Usage? Usage { get; private set; }

    public bool HasText => Parts.Any(part => part.Raw.Length > 0);

    public bool HasSources => Listed.All.Any() || RequestSources.HasAny;

    public IReadOnlyDictionary<UnreadReason, int> Unread => _unread;

    /// <summary>Whether any event, or the body, was well-formed JSON.</summary>
    public bool HasSeenJson { get; set; }

    public Exception? Fault { get; private set; }

    public int MalformedMarkers => Parts.Sum(part => part.MalformedMarkers);

    private IEnumerable<AnswerPart> Parts => _answers.Values.SelectMany(answer => answer.Parts);

    private RecordWriter Records => _records ??= new(this, onRecord);

    public Answer Choice(int index)
    {
        if (!_answers.TryGetValue(index, out var answer))
        {
            _answers[index] = answer = new(this, index);
            Retain(1024);
        }

        return answer;
    }

    public void Identify(JsonSlice responseId, JsonSlice model)
    {
        ResponseId ??= responseId.NonEmptyString;
        Model ??= model.NonEmptyString;
    }

    public void NoteUsage(Usage usage) => Usage = Usage?.UpdatedBy(usage) ?? usage;

    public void NoteWebSearch() => _hasSearchedWeb = true;

    public void NoteJsonOutput() => _isJson = true;

    public void NoteCompleted() => _hasCompleted = true;

    public void NoteFailed() => _hasFailed = true;

    public void NoteLastEvent() => IsOver = true;

    public void CountUnread(UnreadReason reason, int count = 1)
    {
        if (count > 0)
        {
            _unread[reason] = _unread.GetValueOrDefault(reason) + count;
        }
    }

    /// <summary>For a response that is fetched again, and has no request of its own.</summary>
    public void UseRequestOf(RequestSources original) => (_requestSources, _lookup) = (original, null);

    public void NoteFault(Exception fault)
    {
        Fault ??= fault;
        CountUnread(UnreadReason.Fault);
    }

    /// <summary>Counts memory that stays in use until the response ends.</summary>
    public void Retain(long bytes) => _retainedBytes += bytes;

    /// <summary>Why the response can be read no further, if it has come to hold too much.</summary>
    public UnreadReason? CheckMemory() => (_retainedBytes + Listed.RetainedBytes) switch
    {
        var bytes when bytes > Math.Max(options.InspectionLimit, SmallestBudget) => UnreadReason.TooLarge,
        var bytes => _share.TryCover(bytes) ? null : UnreadReason.MemoryCap,
    };

    public Citation Track(Citation citation)
    {
        Retain(512 + 2L * (citation.Native?.Json.Length ?? 0));
        Records.Track(citation);
        return citation;
    }

    /// <summary>Says that the text at a citation's place has gone to the client, so its offsets are settled.</summary>
    public void NoteLeft(Citation citation)
    {
        if (citation.IsFinal)
        {
            Records.Write(citation);
        }
    }

    /// <summary>Reads a copy of the text that differs from the pieces that were streamed. It is rewritten by itself, and makes no records.</summary>
    public void ReadDetached(Action<Transcript> read)
    {
        var scratch = new Transcript(options, info, request, _ => { })
        {
            Dialect = Dialect,
            Listed = Listed,
            _requestSources = RequestSources,
            _hasSearchedWeb = _hasSearchedWeb,
            _isJson = _isJson,
        };
        read(scratch);
        scratch.Release();
    }

    public void RewriteDetached(JsonSlice copy, JsonEdit edit) => ReadDetached(scratch =>
    {
        var part = scratch.Choice(0).OpenPart();
        part.Load(copy);
        part.Close();
        part.Send(copy, edit);
    });

    /// <summary>Gives out the records that were waiting for the rest of the response.</summary>
    public void End()
    {
        MakesRecords &= !IsToBeResumed;
        foreach (var part in Parts)
        {
            part.Close();
            CountUnread(UnreadReason.UnknownMarker, part.UnknownMarkers);
        }

        Records.WriteRest();
    }

    public void Release()
    {
        _share.TryCover(0);
        foreach (var part in Parts)
        {
            part.Release();
        }
    }
}
