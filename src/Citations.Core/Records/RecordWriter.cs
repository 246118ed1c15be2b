using System.Security.Cryptography;
using System.Text;
using Citations.Core.Answers;
using Citations.Core.Settings;
using Citations.Core.Sources;
using Citations.Core.Text;

namespace Citations.Core.Records;

/// <summary>Makes each citation's record, once.</summary>
internal sealed class RecordWriter(Transcript transcript, Action<CitationRecord> onRecord)
{
    private readonly List<Citation> _citations = [];
    private readonly List<PendingRecord> _pending = [];
    private int _written;

    public void Track(Citation citation) => _citations.Add(citation);

    public void Write(Citation citation)
    {
        if (citation.IsRecorded)
        {
            return;
        }

        citation.IsRecorded = true;
        var part = citation.Part;
        var check = citation.Check ?? transcript.Lookup.CheckPointer(citation.Source);
        var claim = citation.Claim is { } raw && part.Delivered.Move(raw) is { IsEmpty: false } moved ? moved : (TextRange?)null;
        var claimOffsets = claim is null ? (TextRange?)null : part.Delivered.Measure(claim.Value, OffsetUnit.CodePoints);
        Emit(check.Slow, Describe(CitationRole.Cited, citation.Type, citation.Source, citation).With(citation.Quote) with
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
            VerdictDetail = check.DetailFor(transcript.Options.Record.Content),
            Native = citation.Native?.Json,
        });
    }

    /// <summary>Writes the citations that were waiting for an annotation, and then the sources that were never cited.</summary>
    public void WriteRest()
    {
        _citations.ForEach(Write);
        _pending.ForEach(pending => onRecord(pending.Run(CancellationToken.None)));
        if (!transcript.Options.Record.Consulted)
        {
            return;
        }

        var cited = _citations.Select(citation => citation.Source.Key).ToHashSet();
        foreach (var listed in transcript.Listed.All.Where(listed => !cited.Contains(listed.Source.Key)))
        {
            Emit(slowCheck: null, Describe(CitationRole.Consulted, listed.Type, listed.Source) with { Number = listed.Source.Number, Native = listed.Native });
        }
    }

    private static int? RawOffset(AnswerPart part, int? index) => index is null ? null : part.RawOffset + part.Raw.OffsetOf(index.Value, OffsetUnit.CodePoints);

    private static string DerivedId(string seed, Source source, Citation? citation)
    {
        var place = $"{citation?.Part.Answer.Choice} {citation?.Part.RawOffset} {citation?.Marker} {citation?.Claim} {citation?.Locator}";
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{seed}\n{place}\n{source.Id ?? source.Key}")), 0, 16);
    }

    private CitationRecord Describe(CitationRole role, string type, Source source, Citation? citation = null)
    {
        var info = transcript.Info;
        return new CitationRecord
        {
            Id = transcript.RecordIdSeed is { } seed ? DerivedId(seed, source, citation) : $"{info.Id}-{++_written:D4}",
            CreatedAt = info.Time.GetUtcNow(),
            ExchangeId = info.Id,
            Route = info.Route,
            Dialect = transcript.Dialect?.Name,
            Model = transcript.Model,
            ResponseId = transcript.ResponseId,
            TraceId = info.TraceId,
            Labels = transcript.Options.Record.Labels,
            Role = role,
            Type = type,
            SourceSite = info.SourceSite,
            SourceUrl = info.SourceUrl,
            ContextNote = info.ContextNote,
        }.With(source.Title is null && transcript.Listed.Find(source) is { } listed ? source with { Title = listed.Source.Title } : source);
    }

    private void Emit(Func<CancellationToken, Check>? slowCheck, CitationRecord record)
    {
        if (!transcript.MakesRecords)
        {
            return;
        }

        if (transcript.Options.Record.Content == RecordContent.None)
        {
            record = record with { Title = null, DocumentTitle = null, CitedText = null, ClaimText = null, Marker = null, Native = null };
        }

        if (slowCheck is null)
        {
            onRecord(record);
        }
        else
        {
            (transcript.OnPending ?? _pending.Add)(new(record, slowCheck, transcript.Options.Record.Content));
        }
    }
}
