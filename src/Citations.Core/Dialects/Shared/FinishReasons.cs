using Citations.Core.Answers;

namespace Citations.Core.Dialects.Shared;

/// <summary>
/// Decides whether a chunk's finish reason ends a choice's text. Some relays put one on every chunk,
/// so it is believed only from a stream that has sent text without one. Otherwise the text ends with the stream.
/// </summary>
internal sealed class FinishReasons
{
    private bool _hasHadTextAlone;
    private bool _hasHadTextAfter;
    private string? _owed;

    public bool HasSeenOne { get; private set; }

    /// <param name="reason">The chunk's finish reason, if it has one.</param>
    /// <param name="hasText">Whether the chunk has text.</param>
    /// <param name="looksLast">Whether it also has something that comes only at the end.</param>
    public bool EndsText(JsonSlice reason, bool hasText, bool looksLast)
    {
        var hasReason = !reason.Content.IsEmpty && !reason.Is("null");
        _hasHadTextAfter |= hasText && HasSeenOne;
        _hasHadTextAlone |= hasText && !hasReason;
        HasSeenOne |= hasReason;
        _owed = hasReason ? null : _owed;
        return hasReason && !_hasHadTextAfter && (_hasHadTextAlone || !hasText || looksLast);
    }

    /// <summary>For a reason that does not end the text. Clients stop reading at one, so it waits if the part has more for them.</summary>
    public bool Withholds(JsonSlice reason, AnswerPart part)
    {
        var mustWait = !reason.Content.IsEmpty && part.HasMoreToSend;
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
