using System.Text.Json;
using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Framing;

namespace Citations.Core.Dialects.Ollama;

/// <summary>All of the text is one part. A plain response is a stream's last line, with the whole text in it.</summary>
internal sealed class OllamaReader(ReaderContext context) : DialectReader
{
    private readonly AnswerPart _part = context.Answers.Choice(0).OpenPart();
    private string? _createdAt;
    private bool _isChat;

    public static bool IsLine(JsonSlice data) => data["done"].Type is JsonTokenType.True or JsonTokenType.False;

    public static JsonSlice TextOf(JsonSlice line) => line["message"]["content"].Or(line["response"]);

    public override bool IsPiece(JsonSlice data) => data["done"].Type == JsonTokenType.False && context.Request.Root["stream"].Type != JsonTokenType.False;

    public override void ReadEvent(JsonSlice data, EventWriter events)
    {
        var text = Read(data);
        if (!text.Content.IsEmpty)
        {
            _part.Send(text, events.Edit);
        }
    }

    public override void ReadBody(JsonSlice body, JsonEdit edit)
    {
        var text = Read(body);
        End();
        _part.Send(text, edit);
    }

    /// <summary>In a line of its own, because some clients stop at <c>done</c> without looking for text.</summary>
    public override void ReleaseHeldText(EventWriter events)
    {
        _part.Close();
        if (_part.TakeUnsentJson() is { } text)
        {
            var line = new JsonFields().Add("model", context.Report.Model ?? "").AddJson("created_at", _createdAt);
            _ = _isChat ? line.Add("message", new JsonFields().Add("role", "assistant").AddJson("content", text)) : line.AddJson("response", text);
            events.Insert(name: null, line.AddJson("done", "false"));
        }
    }

    private JsonSlice Read(JsonSlice line)
    {
        var text = TextOf(line);
        if (_createdAt is null)
        {
            context.Report.Identify(responseId: default, line["model"]);
            _createdAt = line["created_at"].HasValue ? line["created_at"].ToJson() : null;
        }

        _isChat |= line["message"].IsObject;
        _part.Answer.GoesOn |= line["message"]["tool_calls"].Or(line["tool_calls"]).HasChildren;
        _part.Append(text);
        if (line["error"].HasValue)
        {
            context.Report.NoteFailed();
            context.Report.NoteLastEvent();
        }
        else if (line["done"].IsTrue)
        {
            End();
            context.Report.NoteUsage(new(line["prompt_eval_count"].Int, line["eval_count"].Int));
            context.Report.NoteCompleted();
            context.Report.NoteLastEvent();
        }
        else if (!IsLine(line))
        {
            context.Report.NoteUnknownEvent();
        }

        return text;
    }

    private void End()
    {
        _part.Close();
        _part.Answer.AppendFooter(_part);
    }
}
