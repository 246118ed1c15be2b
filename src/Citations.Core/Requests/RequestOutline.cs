using Citations.Core.Sources;
using Citations.Core.Verification;

namespace Citations.Core.Requests;

/// <summary>
/// What a dialect says of a request: where its sources sit, and what it hides. It holds positions, not text.
/// Providers keep adding ways to bring in sources, so whatever is not known to hide nothing is taken to hide some.
/// </summary>
internal sealed class RequestOutline
{
    private static readonly KnownNames Roles = new("system developer user assistant model tool function");
    private static readonly KnownNames TextTypes = new("text input_text output_text summary_text reasoning_text refusal thinking");
    private static readonly KnownNames FileTypes = new("""
        image image_url input_image input_audio audio_url video_url file input_file document_url computer_screenshot container_upload
        """);
    private static readonly KnownNames TextFields = new("""
        type text refusal thinking signature closed annotations citations logprobs parsed cache_control prompt_cache_breakpoint
        """);

    /// <summary>What can list sources: system text, user messages and tool results. Each is a string, or a tool's result that is JSON.</summary>
    public List<JsonSlice> Texts { get; } = [];

    /// <summary>What a <c>document_index</c> counts.</summary>
    public List<CitableDocument> Documents { get; } = [];

    /// <summary>What a <c>search_result_index</c> counts.</summary>
    public List<CitableDocument> SearchResults { get; } = [];

    /// <summary>The sources that the request gives ids in its own structure: the object that describes each, and its index if it is a document.</summary>
    public Dictionary<string, (JsonSlice Fields, int? DocumentIndex)> Named { get; } = [];

    /// <summary>The ids of the tool calls whose results it holds.</summary>
    public HashSet<string> ToolCalls { get; } = [];

    /// <summary>The keys of the pages that searches in earlier turns found.</summary>
    public HashSet<string> FoundEarlier { get; } = [];

    /// <summary>Why the model may have seen sources that the gateway cannot, or null if the request hides nothing.</summary>
    public Concealment? Hides { get; private set; }

    public bool WantsJson { get; set; }

    /// <summary>The text of a last message that is the model's own, which its answer carries on from.</summary>
    public string? Prefill { get; private set; }

    public bool SearchesWeb { get; set; }

    /// <summary>The hosted searches that the request uses without asking what they found.</summary>
    public SearchKind[] UnaskedLists { get; set; } = [];

    /// <summary>The stored requests that this one continues from, as far as they are remembered.</summary>
    public List<JsonSlice> EarlierRequests { get; } = [];

    public bool HasDocuments => Documents.Count + SearchResults.Count > 0;

    public static RequestOutline OfUnseenRequest() => new() { Hides = Concealment.NotSeen };

    public static bool HasUnknownRole(JsonSlice message) =>
        message["role"] is { IsString: true, Content.IsEmpty: false } role && !Roles.Has(role);

    public void Name(string id, JsonSlice fields, int? documentIndex = null) => Named[id] = (fields, documentIndex);

    /// <summary>Puts a stored turn's sources before this one's.</summary>
    /// <param name="earlier">Its outline.</param>
    /// <param name="request">Its request.</param>
    /// <param name="leftBehind">The part of that which later turns do not get.</param>
    public void Prepend(RequestOutline earlier, JsonSlice request, JsonSlice leftBehind)
    {
        foreach (var document in earlier.Documents.Concat(earlier.SearchResults))
        {
            document.IndexDoubt ??= Check.SpreadDocuments;
        }

        EarlierRequests.Add(request);
        Texts.InsertRange(0, earlier.Texts.Where(text => !leftBehind.Holds(text)));
        Documents.InsertRange(0, earlier.Documents);
        SearchResults.InsertRange(0, earlier.SearchResults);
        FoundEarlier.UnionWith(earlier.FoundEarlier);
        Hide(earlier.Hides);
    }

    /// <summary>Of several, the one that reaches furthest is kept.</summary>
    public void Hide(Concealment? concealment)
    {
        if (concealment is not null && (Hides is null || concealment.Reach > Hides.Reach))
        {
            Hides = concealment;
        }
    }

    /// <summary>Takes any other field of an object to hide sources, if it is in use.</summary>
    public void AllowOnly(KnownNames known, JsonSlice owner)
    {
        foreach (var name in owner.Names)
        {
            if (name.Value.IsInUse() && !known.Has(name))
            {
                Hide(Concealment.Unknown(name));
            }
        }
    }

    /// <summary>The same for a message, whose role can also stand for stored text, as Moonshot's <c>cache</c> does.</summary>
    public void AllowOnlyInMessage(KnownNames known, JsonSlice message)
    {
        AllowOnly(known, message);
        Hide(HasUnknownRole(message) ? Concealment.Unknown(message["role"]) : null);
    }

    /// <summary>Notes what the names of the model and its fallbacks bring, and the settings that a server passes on to it.</summary>
    public void AddModels(JsonSlice request)
    {
        var passedOn = request["chat_template_kwargs"].Names.Concat(request["options"].Names);
        foreach (var name in passedOn.Where(name => name.Value.HasChildren && !name.Is("stop")))
        {
            Hide(Concealment.Unknown(name));
        }

        foreach (var model in request["models"].Strings().Concat(request["fallbacks"].Strings()).Prepend(request["model"]))
        {
            Hide(ModelNames.Conceals(model.String));
        }
    }

    public void AddPrefill(JsonSlice messages)
    {
        var last = messages.Items.LastOrDefault();
        var content = last["role"].Is("assistant") || last["role"].Is("model") ? last["content"].Or(last["parts"]) : default;
        Prefill = content.Items.LastOrDefault()["text"].Or(content).NonEmptyString;
    }

    /// <summary>Adds a string, or a list of content parts.</summary>
    /// <param name="content">The content.</param>
    /// <param name="isModels">Whether it is from one of the model's own turns, whose text lists no sources.</param>
    public void AddContent(JsonSlice content, bool isModels = false)
    {
        if (!content.IsArray)
        {
            AddPart(content, isModels);
        }

        foreach (var part in content.Items)
        {
            AddPart(part, isModels);
        }
    }

    public void AddPart(JsonSlice part, bool isModels)
    {
        var type = part["type"];
        if (!isModels && (part.IsString ? part : part["text"]) is { IsString: true } text)
        {
            Texts.Add(text);

            // Qwen's servers put an uploaded file in the place of such a text.
            Hide(text.StartsWith("fileid://") ? Concealment.Attachment : null);
        }

        if (CitableDocument.IsOne(part))
        {
            Hide(CitableDocument.IsFile(part) ? Concealment.Attachment : null);
        }
        else if (!type.HasValue || TextTypes.Has(type))
        {
            AllowOnly(TextFields, part);
        }
        else
        {
            Hide(FileTypes.Has(type) ? Concealment.Attachment : Concealment.Unknown(type));
        }
    }
}

internal enum SearchKind
{
    Web,
    Files,
}
