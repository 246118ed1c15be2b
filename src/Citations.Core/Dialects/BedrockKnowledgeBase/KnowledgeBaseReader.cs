using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;

namespace Citations.Core.Dialects.BedrockKnowledgeBase;

/// <summary>All of the text is one part. In a stream each citation follows the text that it is for.</summary>
internal sealed class KnowledgeBaseReader : DialectReader
{
    private const string Output = "output";
    private const string Citation = "citation";

    private readonly ReaderContext _context;
    private readonly AnswerPart _part;
    private readonly KnowledgeBaseCitations _citations;
    private readonly EarlyEvents _early;

    public KnowledgeBaseReader(ReaderContext context)
    {
        (_context, _part) = (context, context.Answers.Choice(0).OpenPart());
        _citations = new(context, _part);
        _early = new(context, Citation, ReadCitationEvent);
        context.Report.Identify(responseId: default, KnowledgeBaseRequest.Model(context.Request.Root));
    }

    public override bool EndsWithBody => true;

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        if (data[Output]["text"] is { IsString: true } text)
        {
            _part.Append(text);
            _part.Send(text, events.Edit);
        }
        else if (data[Citation].IsObject)
        {
            _early.Read(data, events);
        }
        else if (!data["guardrail"].IsObject)
        {
            _context.Report.NoteUnknownEvent();
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit)
    {
        var text = body[Output]["text"];
        _part.Load(text);
        var citations = body["citations"].Items.ToList();
        var annotations = citations.ConvertAll(citation => _citations.Read(citation, isStreamed: false));
        _part.Close();
        _part.Answer.AppendFooter(_part);
        _part.Send(text, edit);
        citations.Zip(annotations).ToList().ForEach(pair => KnowledgeBaseCitations.Move(pair.First, pair.Second, edit));
        if (_part.AddedAnnotations is { Count: > 0 } ours)
        {
            edit.AddItems(body, "citations", string.Join(',', ours.Select(added => KnowledgeBaseCitations.Write(added, isStreamed: false))));
        }
    }

    public override void ReleaseHeldText(EventWriter events)
    {
        _part.Close();
        if (_context.Report.IsComplete)
        {
            _part.Answer.AppendFooter(_part);
        }

        if (_part.TakeUnsentJson() is { } text)
        {
            events.Insert(Output, new JsonFields().Add(Output, new JsonFields().AddJson("text", text)));
        }

        _early.Release(events);
        foreach (var added in _part.AddedAnnotations)
        {
            var citation = KnowledgeBaseCitations.Write(added, isStreamed: true);
            events.Insert(Citation, new JsonFields().Add(Citation, citation.AddJson(Citation, citation.ToString())));
        }
    }

    /// <summary>The event has its fields twice: at the top, and under a name that is deprecated.</summary>
    private bool ReadCitationEvent(JsonSlice data, JsonEdit edit)
    {
        var (current, deprecated) = (data[Citation], data[Citation][Citation]);
        var annotation = _citations.Read(current["generatedResponsePart"].Or(current["retrievedReferences"]).HasValue ? current : deprecated, isStreamed: true);
        KnowledgeBaseCitations.Move(current, annotation, edit);
        KnowledgeBaseCitations.Move(deprecated, annotation, edit);
        return annotation.IsPlaced;
    }
}
