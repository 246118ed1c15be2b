using Citations.Core.Answers;

namespace Citations.Core.Dialects.Shared;

/// <summary>
/// Decides whether a chunk's finish reason ends a choice's text. Some relays put one on every chunk, so it is believed
/// only from a stream that has sent text without one, and never inside a marker. Otherwise the text ends with the stream.
/// </summary>
internal sealed class FinishReasons
{
    private bool _hasHadTextAlone;
    private bool _hasHadTextAfter;
    private string? _owed;

    public bool HasSeenOne { get; private set; }

    public static bool IsOne(JsonSlice reason) => !reason.Content.IsEmpty && !reason.Is("null") && !reason.Is("FINISH_REASON_UNSPECIFIED");

    /// <param name="reason">The chunk's finish reason, if it has one.</param>
    /// <param name="fed">The part that the chunk has just given text to, or null if it has none.</param>
    /// <param name="looksLast">Whether the chunk also has something that comes only at the end.</param>
    public bool EndsText(JsonSlice reason, AnswerPart? fed, bool looksLast)
    {
        var hasReason = IsOne(reason);
        _hasHadTextAfter |= fed is not null && HasSeenOne;
        _hasHadTextAlone |= fed is not null && !hasReason;
        HasSeenOne |= hasReason;
        _owed = hasReason ? null : _owed;
        var isPlausible = fed is null || (!fed.EndsInsideMarker && (_hasHadTextAlone || looksLast));
        return hasReason && !_hasHadTextAfter && isPlausible;
    }

    /// <summary>For a reason that does not end the text. Clients stop reading at one, so it waits if the part has more for them.</summary>
    public bool Withholds(JsonSlice reason, AnswerPart part)
    {
        var mustWait = IsOne(reason) && part.HasMoreToSend;
        _owed = mustWait ? reason.ToJson() : _owed;
        return mustWait;
    }

    /// <summary>The reason that is still withheld, as JSON.</summary>
    public string? TakeOwed()
    {
        (var owed, _owed) = (_owed, null);
        return owed;
    }
}
