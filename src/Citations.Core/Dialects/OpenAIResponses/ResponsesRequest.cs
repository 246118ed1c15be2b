using System.Text.Json;
using Citations.Core.Dialects.Shared;
using Citations.Core.Preparing;
using Citations.Core.Requests;
using Citations.Core.Verification;

namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>Where the sources sit in a Responses request.</summary>
internal static class ResponsesRequest
{
    private static readonly KnownNames Fields = new($"""
        {CommonFields.All} input instructions text include truncation background background_options context_management
        previous_response_id conversation prompt
        """);
    private static readonly KnownNames MessageFields = new("type role content id status phase name cache_control");
    private static readonly KnownNames ClientTools = new("function custom namespace local_shell apply_patch computer computer_use_preview");
    private static readonly KnownNames ClientCalls = new("function_call custom_tool_call local_shell_call apply_patch_call computer_call");
    private static readonly KnownNames ClientResults = new("""
        function_call_output custom_tool_call_output local_shell_call_output shell_call_output apply_patch_call_output computer_call_output
        """);
    private static readonly KnownNames ResultFields = new("type id call_id name namespace caller output status max_output_length");

    public static bool WantsJson(JsonSlice requestOrResponse) =>
        requestOrResponse["text"]["format"]["type"].StartsWith("json_") || CommonFields.AskForJson(requestOrResponse);

    /// <summary>Whether an item is a call that the client has to answer.</summary>
    public static bool IsForClient(JsonSlice item) =>
        ClientCalls.Has(item["type"]) || item["type"].Is("mcp_approval_request") || RunsOnClient(item);

    public static RequestOutline Outline(JsonSlice request)
    {
        var tools = request["tools"].Items.ToList();
        var outline = new RequestOutline { WantsJson = WantsJson(request) };
        outline.SearchesWeb = tools.Exists(tool => tool["type"].StartsWith("web_search"));
        outline.Hide(ContinuesHistory(request) || request["prompt"].HasValue ? Concealment.StoredHistory : null);
        outline.Hide(tools.TrueForAll(tool => ClientTools.Has(tool["type"]) || RunsOnClient(tool)) ? null : Concealment.HostedTool);
        outline.AddModels(request);
        outline.AddPrefill(request["input"]);
        outline.AllowOnly(Fields, request);
        outline.AddContent(request["instructions"]);
        if (!request["input"].IsArray)
        {
            outline.AddContent(request["input"]);
        }

        foreach (var item in request["input"].Items)
        {
            AddItem(item, outline);
        }

        return outline;
    }

    public static void Prepare(JsonSlice request, RequestPreparation preparation)
    {
        const string NoInlineLinks = "no_inline_citations";
        if (!preparation.Options.InlineLinks && !request["include"].Items.Any(item => item.Is(NoInlineLinks)))
        {
            preparation.Edit.AddItems(request, "include", JsonText.Quote(NoInlineLinks));
        }

        preparation.TextPartType = "input_text";
        if (ContinuesHistory(request) && preparation.RendersDocuments)
        {
            preparation.ContinueStoredHistory(request.Bytes);
        }

        preparation.Visit(request["instructions"], "instructions");
        if (request["store"].Type != JsonTokenType.False)
        {
            // A later turn that continues from this one gets its input, but not its instructions.
            preparation.KeepOutOfSystemText();
        }

        preparation.Visit(request["input"].IsString ? request["input"] : default, "input");
        foreach (var (index, item) in request["input"].Items.Index())
        {
            if (IsToolResult(item))
            {
                preparation.Visit(item["output"], $"input[{index}].output", isToolResult: true);
            }
            else if (CitableDocument.IsOne(item) && preparation.RendersDocuments)
            {
                throw new PreparationException($"input[{index}]", "a source must be inside a message's content or a tool's output.");
            }
            else if (item["role"].HasValue && !item["role"].Is("assistant"))
            {
                preparation.Visit(item["content"], $"input[{index}].content");
            }
            else
            {
                preparation.VisitModelTurn(item["content"], $"input[{index}].content");
            }
        }

        if (!WantsJson(request))
        {
            preparation.AddInstructions(request["instructions"], text => preparation.Edit.Set(request, "instructions", text));
        }
    }

    private static bool ContinuesHistory(JsonSlice request) => request["previous_response_id"].HasValue || request["conversation"].HasValue;

    /// <summary>For a tool, or a call to one, that can run on either side.</summary>
    private static bool RunsOnClient(JsonSlice tool) => tool["type"].StartsWith("shell")
        ? !tool["environment"].HasValue || tool["environment"]["type"].Is("local")
        : tool["execution"].Is("client");

    private static bool IsToolResult(JsonSlice item) => item["type"].Content.EndsWith("_output"u8);

    private static void AddItem(JsonSlice item, RequestOutline outline)
    {
        if (item["role"].HasValue)
        {
            outline.AllowOnlyInMessage(MessageFields, item);
            outline.AddContent(item["content"], isModels: item["role"].Is("assistant"));
        }
        else if (IsToolResult(item))
        {
            outline.Hide(ClientResults.Has(item["type"]) ? null : Concealment.Unknown(item["type"]));
            outline.AllowOnly(ResultFields, item);
            outline.AddContent(item["output"]);
        }
        else if (!ClientCalls.Has(item["type"]) && !RunsOnClient(item) && !item["type"].Is("reasoning"))
        {
            // A reference, a compaction or an earlier hosted call: the provider puts the content back in.
            outline.Hide(Concealment.StoredHistory);
        }
    }
}
