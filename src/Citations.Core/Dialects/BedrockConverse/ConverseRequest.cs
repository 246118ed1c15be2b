using Citations.Core.Dialects.Shared;
using Citations.Core.Requests;
using Citations.Core.Sources;
using Citations.Core.Verification;

namespace Citations.Core.Dialects.BedrockConverse;

/// <summary>Where the sources sit in a Converse request. A block has no type: its one field says what it is.</summary>
internal static class ConverseRequest
{
    private static readonly KnownNames Fields = new("""
        modelId messages system inferenceConfig toolConfig guardrailConfig outputConfig performanceConfig serviceTier schemaVersion
        additionalModelRequestFields additionalModelResponseFieldPaths requestMetadata projectIdentifier
        """);
    private static readonly KnownNames ModelFields =
        new($"{CommonFields.All} anthropic_version anthropic_beta output_config reasoning_config inference_config context_management");
    private static readonly KnownNames MessageFields = new("role content");
    private static readonly KnownNames ClientTools = new("toolSpec cachePoint");
    private static readonly KnownNames Blocks = new("""
        text json document searchResult toolUse toolResult guardContent citationsContent reasoningContent cachePoint toolRemoval image video audio
        """);
    private static readonly KnownNames TextFormats = new("txt md csv html");

    public static RequestOutline Outline(JsonSlice request)
    {
        var (messages, passedOn) = (request["messages"], request["additionalModelRequestFields"]);
        var outline = new RequestOutline { WantsJson = request["outputConfig"]["textFormat"].Or(passedOn["output_config"]["format"]).HasValue };
        var hasOnlyClientTools = request["toolConfig"]["tools"].Items.SelectMany(tool => tool.Names).All(ClientTools.Has);
        outline.Hide(hasOnlyClientTools && !passedOn["tools"].IsInUse() ? null : Concealment.HostedTool);
        outline.AddPrefill(messages);
        outline.AllowOnly(Fields, request);
        outline.AllowOnly(ModelFields, passedOn);
        AddBlocks(request["system"], outline, isModels: false);
        foreach (var message in messages.Items)
        {
            outline.AllowOnlyInMessage(MessageFields, message);
            AddBlocks(message["content"], outline, Turns.IsModels(message));
        }

        DoubtCount(outline.Documents, messages, "document");
        DoubtCount(outline.SearchResults, messages, "searchResult");
        return outline;
    }

    /// <summary>Whether a call is one that Bedrock runs by itself.</summary>
    public static bool IsHosted(JsonSlice toolUse) => toolUse["type"].Is("server_tool_use");

    private static void AddBlocks(JsonSlice blocks, RequestOutline outline, bool isModels)
    {
        foreach (var block in blocks.Items)
        {
            outline.AllowOnly(Blocks, block);
            outline.Hide(IsHosted(block["toolUse"]) ? Concealment.HostedTool : null);
            outline.Hide(block["image"].Or(block["video"]).Or(block["audio"]).Or(block["guardContent"]["image"]).HasValue ? Concealment.Attachment : null);
            if (!isModels && block["text"].Or(block["json"]).Or(block["guardContent"]["text"]["text"]) is { HasValue: true } text)
            {
                outline.Texts.Add(text);
            }

            if (block["document"] is { IsObject: true } document)
            {
                outline.Documents.Add(new(FieldsOf(document)));
                outline.Hide(document["source"]["text"].Or(document["source"]["content"]).HasValue ? null : Concealment.Attachment);
            }

            if (block["searchResult"] is { IsObject: true } result)
            {
                outline.SearchResults.Add(new(new(result["title"]) { Name = result["source"], Content = result["content"] }));
                AddBlocks(result["content"], outline, isModels);
            }

            AddBlocks(block["toolResult"]["content"], outline, isModels);
        }
    }

    private static DocumentFields FieldsOf(JsonSlice document)
    {
        var (source, format) = (document["source"], document["format"]);
        return new(document["name"])
        {
            Text = source["text"].Or(TextFormats.Has(format) ? source["bytes"] : default),
            IsEncoded = !source["text"].HasValue,
            Content = source["content"],
            Pdf = format.Is("pdf") ? source["bytes"] : default,
            IsRemote = source["s3Location"].HasValue,
        };
    }

    /// <summary>The count is sure only if they all stand side by side, with citations on.</summary>
    private static void DoubtCount(List<CitableDocument> documents, JsonSlice messages, string kind)
    {
        var lists = messages.Items.Select(message => message["content"]);
        var inResults = lists.SelectMany(blocks => blocks.Items).Select(block => block["toolResult"]["content"]);
        bool HasAll(JsonSlice blocks) => blocks.Items.Count(block => block[kind]["citations"]["enabled"].IsTrue) == documents.Count;
        if (documents.Count > 1 && !lists.Concat(inResults).Any(HasAll))
        {
            documents[0].IndexDoubt = Check.SpreadDocuments;
        }
    }
}
