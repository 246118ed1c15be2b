using System.Security.Cryptography;
using System.Text;
using Citations.Core.Answers;
using Citations.Core.Lookups;
using Citations.Core.Sources;

namespace Citations.Core.Reporting;

/// <summary>Makes a response's records.</summary>
internal sealed class RecordWriter(
    RecordOptions options, ExchangeInfo info, string dialect, ResponseReport report, ExchangeSources sources, RecordQueue queue)
{
    private bool _isDiscarding;
    private int _written;

    private bool IsRecording => !_isDiscarding && report.MakesRecords;

    /// <summary>Makes no more records, because a later reading of the response will.</summary>
    public void DiscardRest() => _isDiscarding = true;

    public void Write(Citation citation)
    {
        var part = citation.Part;
        var check = citation.Check ?? sources.CheckPointer(citation.Source);
        var claim = citation.Claim is { } raw && part.Delivered.Move(raw) is { IsEmpty: false } moved ? moved : (TextRange?)null;
        var claimOffsets = claim is null ? (TextRange?)null : part.Delivered.Measure(claim.Value, OffsetUnit.CodePoints);
        var record = Describe(CitationRole.Cited, citation.Type, citation.Source, citation).With(citation.Quote) with
        {
            Url = part.Answer.UrlOf(citation),
            Number = citation.Number,
            Locator = citation.Locator,
            Choice = part.Answer.Choice,
            ClaimText = claim?.In(part.Delivered.Text.Span).ToString(),
            ClaimStart = part.DeliveredOffset + claimOffsets?.Start,
            ClaimEnd = part.DeliveredOffset + claimOffsets?.End,
            Marker = citation.Marker?.In(part.Raw.Span).ToString(),
            MarkerStart = RawOffset(part, citation.Marker?.Start),
            MarkerEnd = RawOffset(part, citation.Marker?.End),
            Verdict = check.Verdict,
            VerdictDetail = check.DetailFor(options.Content),
            Native = citation.Native?.Json,
        };
        if (IsRecording)
        {
            queue.Add(AsKept(record, citation.Source), citation, check);
        }
    }

    /// <summary>Gives out the records that were waiting, and then writes the sources that were never cited.</summary>
    public void WriteRest(IEnumerable<Citation> citations)
    {
        queue.Drain();
        if (!options.Consulted || !IsRecording)
        {
            return;
        }

        var cited = citations.Select(citation => citation.Source.Key).ToHashSet();
        foreach (var listed in sources.Listed.All.Where(listed => !cited.Contains(listed.Source.Key)))
        {
            var record = Describe(CitationRole.Consulted, listed.Type, listed.Source);
            queue.Add(AsKept(record with { Number = listed.Source.Number, Native = listed.Native }, listed.Source));
        }
    }

    private static int? RawOffset(AnswerPart part, int? index) =>
        index is null ? null : part.RawOffset + part.Raw.OffsetOf(index.Value, OffsetUnit.CodePoints);

    private static string DerivedId(string seed, Source source, Citation? citation)
    {
        var part = citation?.Part;
        var place = $"{part?.Answer.Choice} {part?.RawOffset} {citation?.Marker} {citation?.Claim} {citation?.Locator}";
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{seed}\n{place}\n{source.Id ?? source.Key}"));
        return Convert.ToHexStringLower(hash, 0, 16);
    }

    private CitationRecord Describe(CitationRole role, string type, Source source, Citation? citation = null)
    {
        var record = new CitationRecord
        {
            Id = report.RecordIdSeed is { } seed ? DerivedId(seed, source, citation) : $"{info.Id}-{++_written:D4}",
            CreatedAt = info.Time.GetUtcNow(),
            ExchangeId = info.Id,
            Route = info.Route,
            Dialect = dialect,
            Model = report.Model,
            ResponseId = report.ResponseId,
            TraceId = info.TraceId,
            Labels = info.Labels ?? options.Labels,
            Role = role,
            Type = type,
            SourceSite = info.SourceSite,
            SourceUrl = info.SourceUrl,
            ContextNote = info.ContextNote,
        };
        var listed = source.Title is null ? sources.Listed.Find(source) : null;
        return record.With(listed is null ? source : source with { Title = listed.Source.Title });
    }

    private CitationRecord AsKept(CitationRecord record, Source source) =>
        options.Content == RecordContent.None ? record.WithoutContent(source) : record;
}
