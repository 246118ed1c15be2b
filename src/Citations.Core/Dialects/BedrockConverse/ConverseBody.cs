using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;

namespace Citations.Core.Dialects.BedrockConverse;

/// <summary>Reads the blocks of a plain response. A text stays at hand until the next, since blocks without text can still cite for it.</summary>
internal sealed class ConverseBody(ReaderContext context, JsonEdit edit)
{
    private readonly Answer _answer = context.Answers.Choice(0);
    private AnswerPart? _part;
    private JsonSlice _lastText;

    public void Read(List<JsonSlice> blocks)
    {
        _answer.GoesOn |= blocks.Exists(block => block["toolUse"].IsObject && !ConverseRequest.IsHosted(block["toolUse"]));
        var lastSigned = blocks.FindLastIndex(block => ConverseRoundTrip.SignatureOf(block).IsString);
        foreach (var (index, block) in blocks.Index())
        {
            var cited = block["citationsContent"];
            var texts = cited["content"].Items.Prepend(block).Select(piece => piece["text"]).Where(text => !text.Content.IsEmpty).ToList();
            var citations = cited["citations"].Items.Select(citation => ConverseCitations.Read(citation, context)).OfType<NativeCitation>().ToList();
            if (texts.Count > 0)
            {
                // A thinking block's signature covers the text before it.
                ReadText(block, texts, citations, isEditable: index > lastSigned);
            }
            else if (citations.Count > 0)
            {
                (_part ??= _answer.OpenPart()).CiteHere(citations);
            }
        }

        if (_part is not null)
        {
            _answer.AppendFooter(_part);
            _part.Send(_lastText, edit);
        }
    }

    private void ReadText(JsonSlice block, List<JsonSlice> texts, List<NativeCitation> citations, bool isEditable)
    {
        _part?.Send(_lastText, edit);
        (_part, _lastText) = (_answer.OpenPart(), default);
        _part.IsEditable &= isEditable;
        citations.ForEach(_part.CiteBlock);
        texts.ForEach(text => _part.LoadNext(ref _lastText, text, edit, isStreamed: true));
        ClaudeTurns.CloseBlock(_part);

        // In a block of their own, as Nova's are: a client that reads "text" would not look inside a cited block.
        if (_part.AddedAnnotations is { Count: > 0 } added)
        {
            var citationsContent = new JsonFields().AddList("citations", added.Select(ConverseRoundTrip.Write));
            edit.InsertAfter(block, new JsonFields().Add("citationsContent", citationsContent).ToString());
        }
    }
}
