using Citations.Core.Dialects.Shared;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>
/// A response's texts, and the way from an event to the one that it is about. Addresses are only a hint:
/// a delta carries on the open text unless another was announced, and a snapshot is known by its words.
/// </summary>
internal sealed class OutputTexts(ReaderContext context)
{
    private const int MostCompared = 64;

    private readonly List<OutputText> _all = [];
    private readonly Dictionary<(int?, int?), OutputText> _byIndexes = [];
    private readonly Dictionary<Snapshot, List<OutputText>> _unrepeated = [];
    private OutputText? _current;
    private (int? Output, bool IsAwaited) _announced;

    public IReadOnlyList<OutputText> All => _all;

    public OutputText? Current => _current;

    /// <summary>Whether a plain response is to come out as its stream did.</summary>
    public bool TextLeavesFirst { get; set; }

    public void AnnounceMessage(int? outputIndex) => _announced = (outputIndex, true);

    /// <summary>Some servers announce the same part again before each delta.</summary>
    public OutputText ForNewPart(TextAddress address) => IsOpen(_current) && _current!.Indexes == address.Indexes && !_announced.IsAwaited
        ? _current
        : Open(address);

    public OutputText ForDelta(TextAddress address)
    {
        if (StartsAnnounced(address))
        {
            return Open(address);
        }

        var named = _current?.Indexes == address.Indexes ? _current : _byIndexes.GetValueOrDefault(address.Indexes);
        return _current = IsOpen(named) ? named! : IsOpen(_current) ? _current! : named ?? Open(address);
    }

    public OutputText ForAnnotation(TextAddress address) =>
        StartsAnnounced(address) ? Open(address) : _byIndexes.GetValueOrDefault(address.Indexes) ?? _current ?? Open(address);

    /// <summary>The text that a snapshot repeats, or a new one if it was never streamed.</summary>
    public OutputText Find(Snapshot kind, TextAddress address, JsonSlice copy)
    {
        var (words, id) = (copy["text"].String, address.ItemId.NonEmptyString);
        var candidates = Unrepeated(kind).Take(MostCompared).ToList();
        bool HasWords(OutputText text) => text.Part.Raw.Span.SequenceEqual(words);
        bool HasId(OutputText text) => id is not null && text.ItemId == id;
        bool HasIndexes(OutputText text) => text.Indexes == address.Indexes;
        bool HasPlace(OutputText text) => HasIndexes(text) || (HasId(text) && text.Indexes.Content == address.Content);

        return candidates.Find(HasWords)
            ?? _all.TakeLast(MostCompared).LastOrDefault(text => text.WasStreamed && HasWords(text) && HasPlace(text))
            ?? candidates.Find(HasId)
            ?? candidates.Find(HasIndexes)
            ?? candidates.FirstOrDefault()
            ?? Open(address);
    }

    /// <summary>The same, and no other snapshot of this kind is taken for that text.</summary>
    public OutputText Take(Snapshot kind, TextAddress address, JsonSlice copy)
    {
        var text = Find(kind, address, copy);
        Unrepeated(kind).Remove(text);
        return text;
    }

    /// <summary>xAI sends the whole response twice.</summary>
    public void ExpectAllAgain() => _unrepeated.Remove(Snapshot.Response);

    private static bool IsOpen(OutputText? text) => text is { Part.IsClosed: false };

    private bool StartsAnnounced(TextAddress address) =>
        _announced.IsAwaited && (!IsOpen(_current) || address.Output == _announced.Output || address.Output is null);

    private List<OutputText> Unrepeated(Snapshot kind) => _unrepeated.TryGetValue(kind, out var texts) ? texts : _unrepeated[kind] = [.. _all];

    private OutputText Open(TextAddress address)
    {
        var text = new OutputText(context, address) { TextLeavesFirst = TextLeavesFirst };
        context.Retain(2L * address.ItemId.Content.Length);
        _all.Add(text);
        foreach (var texts in _unrepeated.Values)
        {
            texts.Add(text);
        }

        _announced = default;
        return _current = _byIndexes[address.Indexes] = text;
    }
}
