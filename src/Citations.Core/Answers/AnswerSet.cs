using Citations.Core.Lookups;

namespace Citations.Core.Answers;

/// <summary>A response's answers, one for each choice.</summary>
internal sealed class AnswerSet(AnswerContext context)
{
    private readonly Dictionary<int, Answer> _answers = [];

    public IEnumerable<AnswerPart> Parts => _answers.Values.SelectMany(answer => answer.Parts);

    public bool IsHoldingText => context.HoldingParts > 0;

    public ExchangeSources Sources => context.Sources;

    public MemoryAccount Memory => context.Memory;

    public Answer Choice(int index)
    {
        if (!_answers.TryGetValue(index, out var answer))
        {
            _answers[index] = answer = new(context, index);
            context.Memory.Retain(1024);
        }

        return answer;
    }

    /// <summary>For a response whose end may change what its records say.</summary>
    public void RecordLast() => context.Ledger.SettlesLast = true;

    public void NoteJsonOutput() => context.NoteJsonOutput();

    /// <summary>An empty set, for a copy of the text that differs from the pieces that were streamed.</summary>
    public AnswerSet Detach() => new(context.Detach());

    public void Release()
    {
        foreach (var part in Parts)
        {
            part.Release();
        }
    }
}
