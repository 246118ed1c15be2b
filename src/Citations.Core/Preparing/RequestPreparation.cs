using System.Security.Cryptography;
using Citations.Core.Requests;
using Citations.Core.Verification;

namespace Citations.Core.Preparing;

/// <summary>
/// Prepares one request, as a dialect walks its messages in order. Every change depends only on what comes before it,
/// so a conversation's earlier turns come out the same each time, and prompt caches and thinking signatures hold.
/// </summary>
internal sealed class RequestPreparation(CitationOptions options, JsonEdit edit)
{
    private readonly DocumentRenderer _renderer = new(options.Markers);
    private readonly HashSet<string> _declaredIds = [];
    private (JsonSlice Content, bool IsInFirstTurn)? _firstSource;
    private bool _hasSourcesWithoutInstructions;
    private bool _avoidsSystemText;
    private bool _hasModelSpoken;
    private int _documents;
    private int _searchResults;
    private int _toolResults;
    private int _filesInResult;
    private long _lastBlock;
    private long _firstTurn;

    public PrepareOptions Options => options.Prepare;

    public JsonEdit Edit => edit;

    /// <summary>What the dialect calls a text part.</summary>
    public string TextPartType { get; set; } = "text";

    /// <summary>False for a dialect that has documents of its own.</summary>
    public bool RendersDocuments { get; set; } = options.Prepare.Documents;

    public Dictionary<string, PreparedSource> Sources { get; } = [];

    /// <summary>The stored turns have ids that the gateway cannot see, so this turn's start somewhere of their own.</summary>
    public void ContinueStoredHistory(ReadOnlySpan<byte> request)
    {
        _firstTurn = 1000 + BitConverter.ToUInt32(SHA256.HashData(request)) % 9000;
        _lastBlock = _firstTurn * 1000;
    }

    /// <summary>From here on, the instructions go beside the first source, even if the system text had sources too.</summary>
    public void KeepOutOfSystemText() => (_avoidsSystemText, _hasModelSpoken) = (true, true);

    public void VisitModelTurn(JsonSlice content, string path)
    {
        _hasModelSpoken = true;
        foreach (var (index, _) in content.Items.Index().Where(pair => RendersDocuments && CitableDocument.IsOne(pair.Item)))
        {
            throw new PreparationException($"{path}[{index}]", "a source cannot be in an assistant's message. Move it to a user message or a tool result.");
        }
    }

    /// <summary>Visits a string or a list of parts, from the system, the user or a tool.</summary>
    /// <param name="content">The content.</param>
    /// <param name="path">Where it is, for an error.</param>
    /// <param name="isToolResult">Whether a tool gave it.</param>
    /// <param name="takesInstructions">False if no text may be added to it, which leaves the instructions to the next content.</param>
    public void Visit(JsonSlice content, string path, bool isToolResult = false, bool takesInstructions = true)
    {
        var before = Sources.Count + _declaredIds.Count;
        _filesInResult = 0;
        var items = content.IsArray ? content.Items.AsEnumerable() : [content];
        var parts = items.Index().ToLookup(pair => RendersDocuments && CitableDocument.IsOne(pair.Item));
        if (Options.Documents || Options.Instructions)
        {
            var texts = parts[false].SelectMany(pair => pair.Item.Strings());
            _declaredIds.UnionWith(SourceDeclarations.In(texts, options.Markers).Select(declared => declared.Source.Id!));
        }

        foreach (var (index, part) in parts[true])
        {
            var rendered = TextPart(Render(part, content.IsArray ? $"{path}[{index}]" : path, isToolResult), replaced: part);
            edit.Replace(part, content.IsArray ? rendered : $"[{rendered}]");
        }

        _toolResults += isToolResult ? 1 : 0;
        _hasSourcesWithoutInstructions |= Sources.Count + _declaredIds.Count > before;
        var needsPlace = _firstSource is null || (_avoidsSystemText && _firstSource is { IsInFirstTurn: true });
        if (_hasSourcesWithoutInstructions && takesInstructions && needsPlace)
        {
            (_firstSource, _hasSourcesWithoutInstructions) = ((content, !_hasModelSpoken), false);
        }
    }

    /// <summary>Adds the instructions if the request has sources.</summary>
    /// <param name="system">The request's system text.</param>
    /// <param name="addSystem">Gives a request that has none the system text in this JSON string.</param>
    public void AddInstructions(JsonSlice system, Action<string> addSystem)
    {
        if (!Options.Instructions || _firstSource is not var (content, isInFirstTurn))
        {
            return;
        }

        // Sources that come in a later turn get the instructions beside them: changing the system text now would change every earlier turn.
        var target = isInFirstTurn || content.IsObject ? system : content;
        var text = CitationInstructions.For(options);
        if (target.IsString)
        {
            edit.AppendToString(target, "\n\n" + text);
        }
        else if (target.IsArray)
        {
            edit.Append(target, TextPart(text));
        }
        else if (!target.HasValue)
        {
            addSystem(JsonText.Quote(text));
        }
    }

    private string TextPart(string text, JsonSlice replaced = default)
    {
        var part = JsonFields.OfType(TextPartType).Add("text", text);
        foreach (var name in PreparedDocument.OtherFields(replaced))
        {
            part.AddField(name);
        }

        return part.ToString();
    }

    private string Render(JsonSlice block, string path, bool isToolResult)
    {
        var document = PreparedDocument.Read(block, path, block["type"].Is("document") ? _documents++ : _searchResults++);
        IEnumerable<List<Stretch>> units = Options.Granularity switch
        {
            _ when !document.IsCitable => [],
            Granularity.Document => [document.Whole()],
            Granularity.Line => [document.Cut(Passages.Lines)],
            _ => (document.IsText ? document.Cut(Passages.Paragraphs) : document.Whole())
                .Select(stretch => new List<Stretch> { stretch }),
        };
        var sources = units.Select(passages => new PreparedSource(NextId(isToolResult), document, passages, Options.Granularity == Granularity.Line)).ToList();
        sources.ForEach(source => Sources.Add(source.Id, source));
        return isToolResult ? _renderer.AsToolResult(document, sources) : _renderer.AsContext(document, sources);
    }

    private string NextId(bool isToolResult)
    {
        string id;
        do
        {
            id = isToolResult ? $"turn{_firstTurn + _toolResults}file{_filesInResult++}" : $"block{++_lastBlock}";
        }
        while (_declaredIds.Contains(id));

        return id;
    }
}
