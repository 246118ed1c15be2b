using System.Globalization;
using Citations.Core.Answers;
using Citations.Core.Hosting;
using Citations.Core.Lexical;
using Citations.Core.Sources;

namespace Citations.Core.Reporting;

/// <summary>Each includes the ones before it.</summary>
internal enum SupportNeeds
{
    Nothing,

    /// <summary>The supplied sources, among which there may be a better one.</summary>
    Supplied,

    /// <summary>The other sources that are cited for the claim.</summary>
    Others,
}

/// <summary>The lexical check of one citation. It keeps its own copy of the claim, so it can end on another thread and after the exchange.</summary>
internal sealed class SupportCheck(Citation citation, TextRange range, RecordContent content)
{
    private readonly string _text = range.In(citation.Part.Raw.Span).ToString();
    private readonly List<string> _earlier = ClaimPlace.EarlierThan(citation.Part, range);
    private readonly bool _isOnEarlierLine = ClaimPlace.IsOnEarlierLine(citation);
    private readonly bool _isAcrossConjunction = ClaimPlace.IsAcrossConjunction(citation);
    private readonly Source _source = citation.Source;
    private Comparison? _own;
    private SupportFinding? _alone;

    /// <summary>The other passages that are cited for the claim. Null stands for one that the gateway cannot see.</summary>
    public IReadOnlyList<Passage?> Others { get; set; } = [];

    /// <summary>Where a better source is looked for.</summary>
    public IReadOnlyList<SuppliedSource> Supplied { get; set; } = [];

    private Claim Claim => field ??= new(_text, SupportModel.Shipped, _earlier)
    {
        IsOnEarlierLine = _isOnEarlierLine,
        IsAcrossConjunction = _isAcrossConjunction,
    };

    /// <summary>What else the result depends on, once this passage has been compared. <see cref="Run"/> then gets the same one.</summary>
    public SupportNeeds NeedsBeside(Passage passage)
    {
        _own = new(Claim, passage);
        _alone = LexicalCheck.StandsAlone(_own) ? LexicalCheck.Of(_own, []) : null;
        return _alone is null ? SupportNeeds.Others
            : _alone.Result == SupportResult.Matches || Claim.Doubt is not null ? SupportNeeds.Nothing
            : SupportNeeds.Supplied;
    }

    public CheckedRecord Run(CitationRecord record, Passage passage, bool asksJudge, CancellationToken cancellationToken)
    {
        var own = _own ?? new(Claim, passage);
        var finding = _alone ?? LexicalCheck.Of(own, Others);
        var better = finding.Result == SupportResult.Matches
            ? null
            : LexicalCheck.FindBetter(own, Supplied.Where(IsAnother), cancellationToken);
        record = finding.AddTo(record) with { BetterReferenceId = better is null ? null : NameOf(better) };
        var question = asksJudge ? Questions.About(own, Others) : null;
        return new(content == RecordContent.None ? record.WithoutSupportText(better) : record, question);
    }

    private static string? NameOf(Source source) =>
        source.Id
        ?? source.Number?.ToString(CultureInfo.InvariantCulture)
        ?? source.Url
        ?? source.FileId
        ?? $"{source.DocumentIndex ?? source.SearchResultIndex}";

    /// <summary>The pieces of a prepared document share its key, and a listed source can have several ids.</summary>
    private bool IsAnother(SuppliedSource other) =>
        other.Source.Id is not null && _source.Id is not null ? other.Source.Id != _source.Id : other.Source.Key != _source.Key;
}
