using Citations.Core.Preparing;
using Citations.Core.Requests;
using Citations.Core.Verification;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>Walks a Messages request for the route's <c>prepare</c> settings.</summary>
internal static class AnthropicPreparation
{
    public static void Apply(JsonSlice request, RequestPreparation preparation)
    {
        preparation.RendersDocuments = false;
        if (AnthropicOutline.WantsJson(request))
        {
            // Anthropic rejects citations together with structured output.
            return;
        }

        var documents = preparation.Options.EnableCitations ? Blocks(request).Where(CitableDocument.IsOne) : [];
        foreach (var block in documents.Where(block => !block["citations"]["enabled"].IsTrue))
        {
            preparation.Edit.Set(block, "citations", """{"enabled":true}""");
        }

        preparation.Visit(request["system"], "system");

        // A thread keeps its first turn's system text, and refuses another.
        var continuesThread = AnthropicOutline.ContinuesThread(request);
        if (continuesThread)
        {
            preparation.KeepOutOfSystemText();
        }

        // The call that a continued thread answers is not in the request.
        var isCodeWaiting = continuesThread && request["container"].IsInUse();
        foreach (var message in request["messages"].Items)
        {
            var content = message["content"];
            if (message["role"].Is("assistant"))
            {
                preparation.VisitModelTurn(content, "messages");
                isCodeWaiting = content.Items.Any(IsCallFromCode);
            }
            else
            {
                // While code waits for a tool, the reply may hold nothing but results.
                var isReplyToCode = isCodeWaiting && content.Items.Any(IsToolResult);
                preparation.Visit(content, "messages", takesInstructions: !isReplyToCode);
            }
        }

        preparation.AddInstructions(request["system"], text => preparation.Edit.Set(request, "system", text));
    }

    private static bool IsToolResult(JsonSlice block) => block["type"].Is("tool_result");

    private static bool IsCallFromCode(JsonSlice block) =>
        block["type"].Is("tool_use") && block["caller"]["type"] is { IsString: true } caller && !caller.Is("direct");

    /// <summary>The blocks of all messages in reading order, with each tool result's blocks in its place.</summary>
    private static IEnumerable<JsonSlice> Blocks(JsonSlice request) => request["messages"].Items
        .SelectMany(message => message["content"].Items)
        .SelectMany(block => IsToolResult(block) ? block["content"].Items.AsEnumerable() : [block]);
}
