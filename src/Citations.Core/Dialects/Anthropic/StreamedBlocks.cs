using Citations.Core.Answers;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>A text block of a stream, and the index that the client last saw it under.</summary>
internal sealed class StreamedBlock(AnswerPart part, int index)
{
    public AnswerPart Part => part;

    public int Index { get; set; } = index;
}

/// <summary>Finds the text block that an event is about. Some servers leave the index out or count events in it, and then it is the latest.</summary>
internal sealed class StreamedBlocks(Answer answer)
{
    private readonly List<StreamedBlock> _all = [];
    private readonly Dictionary<int, StreamedBlock> _byIndex = [];
    private int? _lastOther;

    public IEnumerable<StreamedBlock> Open => _all.Where(block => !block.Part.IsClosed);

    public StreamedBlock? Latest => _all is [.., var latest] ? latest : null;

    /// <summary>The index after those of all the blocks so far.</summary>
    public int NextIndex { get; private set; }

    public StreamedBlock StartText(int? index)
    {
        var block = new StreamedBlock(answer.OpenPart(), Take(index));
        _all.Add(block);
        return _byIndex[block.Index] = block;
    }

    public void StartOther(int? index) => _lastOther = Take(index);

    /// <summary>Some servers announce the same block again before each delta. Null unless that would cut a marker in two.</summary>
    public StreamedBlock? ForRestart(int? index) =>
        Latest is { Part.EndsInsideMarker: true } cut && (index ?? cut.Index) == cut.Index ? cut : null;

    public StreamedBlock ForDelta(int? index)
    {
        var named = Named(index);
        var block = named is { Part.IsClosed: false } ? named : OpenLatest() ?? named ?? StartText(index);
        block.Index = index ?? block.Index;
        return block;
    }

    /// <summary>Null if the event stops no text block that is open.</summary>
    public StreamedBlock? ForStop(int? index) => Named(index) switch
    {
        { } named => named.Part.IsClosed ? null : named,
        null => index is null || index != _lastOther ? OpenLatest() : null,
    };

    private int Take(int? index)
    {
        var taken = index ?? NextIndex;
        NextIndex = Math.Max(NextIndex, taken + 1);
        return taken;
    }

    private StreamedBlock? Named(int? index) => index is null ? null : _byIndex.GetValueOrDefault(index.Value);

    private StreamedBlock? OpenLatest() => Latest is { Part.IsClosed: false } latest ? latest : null;
}
