using Citations.Core.Dialects.Shared;
using Citations.Core.Requests;
using Citations.Core.Sources;
using Citations.Core.Verification;

namespace Citations.Core.Dialects.Anthropic;

/// <summary>Where the sources sit in a Messages request, and what in it may hide more.</summary>
internal static class AnthropicOutline
{
    private static readonly KnownNames Fields = new($"""
        {CommonFields.All} messages system output_config output_format context_management thread diagnostics container mcp_servers
        anthropic_version anthropic_beta betas inference_geo speed
        """);
    private static readonly KnownNames MessageFields = new("role content name cache_control output_config");
    private static readonly KnownNames ResultFields = new("type tool_use_id content is_error cache_control toolset_name");
    private static readonly KnownNames PlainBlocks = new("tool_use redacted_thinking tool_removal tool_reference fallback");
    private static readonly KnownNames HostedBlocks = new("server_tool_use mcp_tool_use");

    // Anthropic defines these tools, but the client runs them, so their results are in the request.
    private static readonly string[] ClientTools = ["bash_", "text_editor_", "computer_", "memory_"];

    public static RequestOutline Of(JsonSlice request)
    {
        var outline = new RequestOutline { WantsJson = WantsJson(request) };
        var usesHostedTool = request["mcp_servers"].IsInUse() || request["container"].IsInUse() || request["tools"].Items.Any(IsHosted);
        outline.Hide(usesHostedTool ? Concealment.HostedTool : null);
        outline.AddModels(request);
        outline.AddPrefill(request["messages"]);
        outline.AllowOnly(Fields, request);
        outline.AddContent(request["system"]);
        foreach (var message in request["messages"].Items)
        {
            outline.AllowOnlyInMessage(MessageFields, message);
            AddContent(message["content"], outline, isModels: message["role"].Is("assistant"));
        }

        return outline;
    }

    public static bool WantsJson(JsonSlice request) => request["output_config"]["format"].HasValue || request["output_format"].HasValue;

    public static bool ContinuesThread(JsonSlice request) => request["thread"].IsInUse() && !request["thread"]["type"].Is("create");

    /// <summary>A thread keeps its first turn's system text. Context management can drop or replace what was sent.</summary>
    public static TurnLink? LinkOf(JsonSlice request) => request["thread"].IsInUse()
        ? new(ContinuesThread(request) ? request["thread"]["previous_message_id"].String ?? "" : null, IsStored: true)
        {
            MayHaveChanged = request["context_management"].IsInUse(),
        }
        : null;

    private static bool IsHosted(JsonSlice tool) => tool["type"] is { IsString: true } type
        ? !type.Is("custom") && !ClientTools.Any(type.StartsWith)
        : !tool["name"].IsString;

    private static void AddContent(JsonSlice content, RequestOutline outline, bool isModels)
    {
        if (!content.IsArray)
        {
            outline.AddPart(content, isModels);
        }

        foreach (var block in content.Items)
        {
            AddBlock(block, outline, isModels);
        }
    }

    private static void AddBlock(JsonSlice block, RequestOutline outline, bool isModels)
    {
        var type = block["type"];
        if (type.Is("tool_result"))
        {
            outline.AllowOnly(ResultFields, block);
            AddContent(block["content"], outline, isModels);
        }
        else if (CitableDocument.IsOne(block))
        {
            (type.Is("document") ? outline.Documents : outline.SearchResults).Add(new(DocumentFields.Of(block)));
            outline.AddPart(block, isModels);
            outline.AddContent(block["content"], isModels);
        }
        else if (type.Is("tool_addition"))
        {
            var (tool, definition) = (block["tool"], block["tool"]["definition"]);
            var isClients = definition.IsObject ? !IsHosted(definition) : tool["type"].Is("tool_reference");
            outline.Hide(isClients ? null : Concealment.HostedTool);
        }
        else if (type.Is("compaction"))
        {
            outline.Hide(Concealment.StoredHistory);
        }
        else if (HostedBlocks.Has(type) || type.Content.EndsWith("_tool_result"u8))
        {
            AddHostedResult(block, outline);
        }
        else if (!PlainBlocks.Has(type))
        {
            outline.AddPart(block, isModels);
        }
    }

    private static void AddHostedResult(JsonSlice block, RequestOutline outline)
    {
        outline.Hide(Concealment.HostedTool);
        var result = block["content"];
        if (block["type"].Is("web_fetch_tool_result") && result["content"].IsObject)
        {
            outline.Documents.Add(CitableDocument.Fetched(result));
        }
        else if (block["type"].Is("web_search_tool_result"))
        {
            outline.FoundEarlier.UnionWith(result.Items.Select(found => found["url"].String).OfType<string>().Select(Source.KeyOf));
        }
    }
}
