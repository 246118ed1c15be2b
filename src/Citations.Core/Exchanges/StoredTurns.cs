using Citations.Core.Dialects.Shared;
using Citations.Core.Lookups;
using Citations.Core.Preparing;
using Citations.Core.Requests;

namespace Citations.Core.Exchanges;

/// <summary>
/// Follows a conversation that the provider stores. Each turn is kept under its response's id and names the one before it,
/// so branches stay apart, and each can be forgotten by itself. Exchanges share what is kept, and none changes it.
/// </summary>
internal sealed class StoredTurns
{
    private const int MostTurns = 1000;

    // An earlier request's text is decoded again when it is cited.
    private const int CostPerByte = 2;

    private readonly Dialect _dialect;
    private readonly TurnLink _link;
    private readonly ExchangeInfo _info;
    private readonly List<Turn> _earlier = [];
    private readonly bool _isWhole;

    /// <summary>Recalls the turns before this one, the latest first, up to a size.</summary>
    public StoredTurns(Dialect dialect, TurnLink link, ExchangeInfo info, int mostBytes)
    {
        (_dialect, _link, _info) = (dialect, link, info);
        var id = link.Previous ?? link.Conversation;
        while (id is not null && _earlier.Count < MostTurns && Recall(id) is { } turn && Length + turn.Request.Length <= mostBytes)
        {
            _earlier.Add(turn);
            Length += turn.Request.Length;
            id = turn.Previous;
        }

        _isWhole = id is null && !(link.Continues && link.MayHaveChanged) && !_earlier.Exists(turn => turn.HasUnseenSources);
    }

    /// <summary>The bytes of the earlier requests.</summary>
    public long Length { get; }

    /// <summary>The sources that preparing gave ids to, in this turn and the earlier ones.</summary>
    public IReadOnlyDictionary<string, PreparedSource>? WithPrepared(IReadOnlyDictionary<string, PreparedSource>? latest)
    {
        var earlier = _earlier.SelectMany(turn => turn.Prepared).Select(source => source.ForLaterTurn()).ToList();
        return earlier.Count == 0 ? latest : (latest?.Values ?? []).Concat(earlier).DistinctBy(source => source.Id).ToDictionary(source => source.Id);
    }

    /// <summary>Adds the earlier turns' sources to this one's outline. Whatever is missing of them stays hidden.</summary>
    public void AddTo(RequestOutline outline, MemoryLease lease)
    {
        outline.Hide(_isWhole ? null : Concealment.StoredHistory);
        foreach (var turn in _earlier)
        {
            var request = lease.TryTake(CostPerByte * turn.Request.Length) ? new JsonIndex().Parse(turn.Request, lease) : default;
            if (_dialect.LinkOf(request) is not { } link || !request.IsObject)
            {
                outline.Hide(Concealment.StoredHistory);
                return;
            }

            var hadOtherInstructions = link.OwnInstructions.HasValue && !link.OwnInstructions.Bytes.SequenceEqual(_link.OwnInstructions.Bytes);
            outline.Prepend(_dialect.Outline(request), request, link.OwnInstructions);
            outline.FoundEarlier.UnionWith(turn.Found);
            outline.Hide(turn.MayHaveCited && hadOtherInstructions ? Concealment.EarlierInstructions : null);
        }
    }

    /// <param name="responseId">What a later turn will name.</param>
    /// <param name="request">This turn's.</param>
    /// <param name="sources">This exchange's.</param>
    /// <param name="mayHaveCited">False if the answer was seen, and has no citations.</param>
    public void Keep(string responseId, PreparedRequest request, ExchangeSources sources, bool mayHaveCited)
    {
        if (!_link.IsStored || _info.Memory is not { } memory)
        {
            return;
        }

        string[] found = [.. sources.Listed.All.Select(listed => listed.Source).Where(sources.Listed.HasFound).Select(source => source.Key!)];
        var previous = _link.Previous ?? (_link.Conversation is null ? null : _earlier.FirstOrDefault()?.Id ?? "");
        var turn = new Turn(responseId, previous, request.Original.Json.ToArray(), found, mayHaveCited)
        {
            HasUnseenSources = _link.MayHaveChanged || sources.HasFetched,
            Prepared = [.. (request.Sources?.Values ?? []).Select(source => source.ForLaterTurn())],
        };
        var size = turn.Request.Length * (turn.Prepared.Length > 0 ? 1L + CostPerByte : 1) + 256L * turn.Prepared.Length
            + found.Sum(key => 2L * key.Length + 32);
        memory.Turns.Keep(KeyOf(responseId), turn, size);
        if (_link.Conversation is { } conversation)
        {
            memory.Turns.Keep(KeyOf(conversation), turn, size);
        }
    }

    private string KeyOf(string id) => $"{_dialect.Name}\n{_info.Route}\n{_info.Caller}\n{id}";

    /// <summary>A server that gives every response the same id would otherwise make a turn its own past.</summary>
    private Turn? Recall(string id) =>
        _info.Memory is { } memory && memory.Turns.TryRecall(KeyOf(id), out Turn? turn) && !_earlier.Contains(turn) ? turn : null;

    private sealed record Turn(string Id, string? Previous, byte[] Request, string[] Found, bool MayHaveCited)
    {
        /// <summary>Whether the provider's copy has more than the request, such as pages that it fetched.</summary>
        public bool HasUnseenSources { get; init; }

        public required PreparedSource[] Prepared { get; init; }
    }
}
