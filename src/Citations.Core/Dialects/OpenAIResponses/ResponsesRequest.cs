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

    /// <summary>A hosted search lists what it found only if the request's <c>include</c> asks.</summary>
    private static readonly (SearchKind Kind, string Tool, string Include)[] SearchLists =
    [
        (SearchKind.Web, "web_search", "web_search_call.action.sources"),
        (SearchKind.Files, "file_search", "file_search_call.results"),
    ];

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
        outline.Hide(request["prompt"].HasValue ? Concealment.StoredHistory : null);
        outline.Hide(tools.TrueForAll(tool => ClientTools.Has(tool["type"]) || RunsOnClient(tool)) ? null : Concealment.HostedTool);
        outline.UnaskedLists = [.. UnaskedLists(request).Select(list => list.Kind)];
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
        AddIncludes(request, preparation);
        preparation.TextPartType = "input_text";
        if (LinkOf(request).Continues && preparation.RendersDocuments)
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

    /// <summary>Items can be added to a conversation, or deleted from it, by requests that are not read.</summary>
    public static TurnLink LinkOf(JsonSlice request) =>
        new(TurnLink.IdIn(request["previous_response_id"]), IsStored: request["store"].Type != JsonTokenType.False)
        {
            OwnInstructions = request["instructions"],
            Conversation = TurnLink.IdIn(request["conversation"]["id"].Or(request["conversation"])),
            MayHaveChanged = request["conversation"].HasValue,
        };

    private static bool Includes(JsonSlice request, string name) => request["include"].Items.Any(item => item.Is(name));

    private static IEnumerable<(SearchKind Kind, string Tool, string Include)> UnaskedLists(JsonSlice request) =>
        SearchLists.Where(list => request["tools"].Items.Any(tool => tool["type"].StartsWith(list.Tool)) && !Includes(request, list.Include));

    private static void AddIncludes(JsonSlice request, RequestPreparation preparation)
    {
        const string NoInlineLinks = "no_inline_citations";
        List<string> added =
        [
            .. preparation.Options.InlineLinks || Includes(request, NoInlineLinks) ? [] : new[] { NoInlineLinks },
            .. preparation.Options.IncludeSources ? UnaskedLists(request).Select(list => list.Include) : [],
        ];

        // Anything else there is the provider's to refuse.
        if (added.Count > 0 && (request["include"].IsArray || !request["include"].HasValue))
        {
            preparation.Edit.AddItems(request, "include", string.Join(',', added.Select(JsonText.Quote)));
        }
    }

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
