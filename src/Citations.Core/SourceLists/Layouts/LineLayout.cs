namespace Citations.Core.SourceLists.Layouts;

/// <summary>Entries that each start on a line of their own: with a label and an id, with a bare id, or with the same field.</summary>
internal sealed class LineLayout : Layout
{
    private const int MostShapes = 512;
    private const int MostHeadsOfAShape = 2048;
    private const int MostOwnersTried = 8;

    public override void Find(PromptText prompt, ListSearch search)
    {
        const int ShortestHeadLine = 3;
        var text = prompt.Span;
        Dictionary<int, List<LineHead>> byShape = [];
        for (var at = 0; at < text.Length && !search.Budget.IsSpent;)
        {
            var line = Lines.From(text, at);
            at = line.End + 1;
            if (line.Length >= ShortestHeadLine && HeadReader.Read(text, line) is { } head)
            {
                Add(head, byShape, search.Budget);
            }
        }

        // The heads that were found in time are still sorted into lists.
        search.Budget.Grant(search.Budget.IsSpent ? text.Length / 2 : 0);
        List<Run> runs = [];
        foreach (var onLines in byShape.Values)
        {
            var heads = RunOnHeads.AddTo(text, onLines, search.Budget);
            var found = heads.Count == 1 ? [heads] : new HeadRuns(prompt, heads).Find(search.Budget);
            var limit = text.Length;
            foreach (var run in Enumerable.Reverse(found).TakeWhile(_ => search.Budget.TrySpend(Cost.List)))
            {
                runs.Add(new(run, limit));
                limit = run[0].Kind == ListKind.Labelled || Lead.StartsList(text, run[0].Start) ? run[0].Start : limit;
            }
        }

        runs.Sort((one, other) => one.Heads[0].Start.CompareTo(other.Heads[0].Start));
        List<Run> lists = [];
        foreach (var run in runs)
        {
            var owner = lists.TakeLast(MostOwnersTried).LastOrDefault(earlier => run.IsFieldOf(earlier, prompt.Span));
            if (owner is null)
            {
                lists.Add(run);
            }
            else
            {
                owner.Fields.Add(run.Heads[0].Label.In(text).ToString());
            }
        }

        lists.ForEach(run => AddList(prompt, run, search));
    }

    private static void Add(LineHead head, Dictionary<int, List<LineHead>> byShape, ScanBudget budget)
    {
        if (!budget.TrySpend(Cost.Head))
        {
            return;
        }

        if (!byShape.TryGetValue(head.Shape, out var heads) && byShape.Count < MostShapes)
        {
            byShape[head.Shape] = heads = [];
        }

        if (heads?.Count < MostHeadsOfAShape)
        {
            heads.Add(head);
        }
    }

    private static void AddList(PromptText prompt, Run run, ListSearch search)
    {
        var (heads, limit) = run;
        var (first, last) = (heads[0], heads[^1]);
        var label = first.Label.In(prompt.Span).Trim("_-*. ").ToString();

        // One line is a list only where something says so.
        var isAnnounced = !label.Contains(' ', StringComparison.Ordinal) && (first.Start == 0 || Lead.NamesSources(prompt.Span, first.Start));
        var isList = heads.Count + run.Fields.Count > 1 || Vocabulary.IsIdLabel(label) || isAnnounced;
        if (isList)
        {
            var sureUpTo = Lines.From(prompt.Span, last.Start).End;
            search.Add(new(prompt, first.Kind, label, first.Start, sureUpTo, heads.Count, () => LineEntries.Read(prompt, heads, limit, search.Budget))
            {
                Fields = string.Join(' ', run.Fields),
                CountsFromStart = first.Number is 0 or 1,
            });
        }
    }

    /// <param name="Heads">The heads of its entries.</param>
    /// <param name="Limit">Where the next list of the same shape starts. A run that nothing announces is the last passage's own.</param>
    private sealed record Run(List<LineHead> Heads, int Limit)
    {
        /// <summary>The labels of the lines that its entries have.</summary>
        public List<string> Fields { get; } = [];

        /// <summary>Whether this only repeats with the entries of an earlier run, as their <c>URL:</c> lines do.</summary>
        public bool IsFieldOf(Run earlier, ReadOnlySpan<char> text)
        {
            const int MostLinesBetween = 8, LongestBetween = 2048;
            if (!Heads[0].IsField || Heads.Count > earlier.Heads.Count || Heads.Count * 2 < earlier.Heads.Count || Heads[^1].Start > earlier.Limit)
            {
                return false;
            }

            var entries = Heads.Select(head => earlier.Heads.CountBelow(head.Start, static owner => owner.Start)).Distinct().Count();
            var between = text[earlier.Heads[^1].Start..Math.Max(earlier.Heads[^1].Start, Heads[0].Start)];
            var isNear = earlier.Heads[0].Kind != ListKind.Numbered
                && between.Length < LongestBetween
                && between.Count('\n') <= MostLinesBetween
                && !Lead.Announces(text, Heads[0].Start);
            return entries == Heads.Count && (Heads.Count > 1 || isNear);
        }
    }
}
