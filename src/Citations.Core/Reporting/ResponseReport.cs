using Citations.Core.Hosting;

namespace Citations.Core.Reporting;

/// <summary>What a dialect reports of a response besides its answers: whose it is, what it cost and how it ended.</summary>
internal sealed class ResponseReport(UnreadCounts unread, string? modelInPath)
{
    private string? _model;
    private bool _hasCompleted;
    private bool _hasFailed;

    public string? Model => _model ?? modelInPath;

    public string? ResponseId { get; private set; }

    public Usage? Usage { get; private set; }

    /// <summary>If set, a record's id comes from this and the citation's place, and so is the same in every reading.</summary>
    public string? RecordIdSeed { get; private set; }

    public bool MakesRecords { get; private set; } = true;

    /// <summary>Whether the dialect has seen the last event.</summary>
    public bool IsOver { get; private set; }

    public bool IsComplete => _hasCompleted && !_hasFailed;

    public bool MayHaveMissedEnding => !_hasFailed && unread.MayHideEnding;

    /// <summary>Whether the response goes on at the provider, and this was only the start of it.</summary>
    public bool IsToBeResumed => RecordIdSeed is not null && !IsOver && !_hasCompleted && !MayHaveMissedEnding;

    public void Identify(JsonSlice responseId, JsonSlice model)
    {
        ResponseId ??= responseId.NonEmptyString;
        _model ??= model.NonEmptyString;
    }

    /// <summary>Says who wrote what follows, if that is not the model which was named first.</summary>
    public void NoteModel(string? model) => _model = string.IsNullOrEmpty(model) ? _model : model;

    public void NoteUsage(Usage usage) => Usage = Usage?.UpdatedBy(usage) ?? usage;

    /// <summary>For a response that the provider stores, and that may be read again.</summary>
    public void NoteStored(string? recordIdSeed, bool makesRecords) => (RecordIdSeed, MakesRecords) = (recordIdSeed, makesRecords);

    public void NoteUnknownEvent() => unread.Count(UnreadReason.UnknownEvent);

    // Streams repeat them.
    public void NoteUnknownCitation() => unread.CountOnce(UnreadReason.UnknownCitation);

    public void NoteCompleted() => _hasCompleted = true;

    public void NoteFailed() => _hasFailed = true;

    public void NoteLastEvent() => IsOver = true;
}
