namespace Citations.Core.Dialects.Shared;

/// <summary>A dialect's state for each of a stream's choices. Some streams have no last event, and are whole once every choice has finished.</summary>
/// <param name="context">The exchange.</param>
/// <param name="wanted">The request's number of choices.</param>
/// <param name="create">Makes the state of a choice.</param>
internal sealed class Choices<T>(ReaderContext context, JsonSlice wanted, Func<int, T> create)
{
    private readonly Dictionary<int, T> _choices = [];
    private readonly HashSet<int> _finished = [];
    private bool _isSingle = context.Request.Root.IsObject && wanted.Int is null or 1;

    public IEnumerable<T> All => _choices.Values;

    public T this[int index]
    {
        get
        {
            if (!_choices.TryGetValue(index, out var choice))
            {
                _choices[index] = choice = create(index);
                context.Retain(256);
            }

            return choice;
        }
    }

    /// <summary>Which choice an entry of a list is about. A request for one has one text, whatever the index says: some servers count their chunks in it.</summary>
    public int IndexOf(JsonSlice entry, int position)
    {
        _isSingle &= position == 0;
        return _isSingle ? 0 : entry["index"].Int ?? position;
    }

    public void NoteFinished(int index, bool isFinished)
    {
        if (isFinished && _finished.Add(index) && _finished.Count == _choices.Count)
        {
            context.Report.NoteCompleted();
        }
    }
}
