using Citations.Core.Answers;
using Citations.Core.Dialects.Shared;
using Citations.Core.Sources;

namespace Citations.Core.Dialects.Gemini;

/// <summary>A candidate's grounding supports and quoted passages. Their offsets are UTF-8 bytes, and a start of 0 is left out.</summary>
internal sealed class GeminiGrounding(ReaderContext context, AnswerPart part)
{
    private static readonly Check UnlistedChunk = Check.Unchecked("the response does not list the chunk that it points at");

    private readonly List<(string Json, Source Source, Quote Quote)> _chunks = [];
    private bool _hasAddedOurs;

    /// <summary>In a plain response, where each of the candidate's parts starts in the text. A segment can count from there.</summary>
    public List<int> PieceStarts { get; } = [];

    /// <summary>Returns the spans whose offsets may have to move, or null if there are none.</summary>
    public List<(JsonSlice Span, Annotation Annotation)>? Read(JsonSlice candidate)
    {
        var (grounding, quoted) = (candidate["groundingMetadata"], candidate["citationMetadata"]);
        if (!grounding.HasChildren && !quoted.HasChildren)
        {
            return null;
        }

        List<(JsonSlice, Annotation)> spans = [];
        ReadChunks(grounding["groundingChunks"]);
        foreach (var support in grounding["groundingSupports"].Items)
        {
            spans.AddRange(ReadSupport(support).ToList().Take(1).Select(annotation => (support["segment"], annotation)));
        }

        // The Gemini API and Vertex have different names for the list.
        foreach (var citation in quoted["citationSources"].Or(quoted["citations"]).Items)
        {
            var source = new Source { Url = citation["uri"].NonEmptyString, Title = citation["title"].NonEmptyString };
            if (SpanOf(citation) is { } span)
            {
                spans.Add((citation, part.CiteSpan(new("citation_source", source, citation.ToJson()), span)));
            }
            else
            {
                context.Sources.Listed.Add(new(source, "citation_source", citation.ToJson(), Listing.Annotation));
            }
        }

        return spans;
    }

    public void Move(List<(JsonSlice Span, Annotation Annotation)>? spans, JsonEdit edit)
    {
        for (var index = 0; index < spans?.Count; index++)
        {
            var (json, annotation) = spans[index];
            if (annotation.Moved is { } moved)
            {
                var origin = part.Delivered.Text.OffsetOf(DeliveredStartOf(OriginOf(json)), OffsetUnit.Utf8);
                edit.ReplaceNumber(json["startIndex"], Math.Max(0, moved.Start - origin));
                edit.ReplaceNumber(json["endIndex"], Math.Max(0, moved.End - origin));
                annotation.RewriteWords(json["text"], edit);
            }
        }
    }

    /// <summary>A link at the border between two pieces belongs to the first.</summary>
    public int DeliveredStartOf(int pieceStart) =>
        pieceStart == 0 ? 0 : part.Delivered.Move(new(pieceStart, Math.Min(pieceStart + 1, part.Raw.Length))).Start;

    /// <summary>In <c>annotate</c>, adds the markers to the candidate's own grounding.</summary>
    public void AddOurs(JsonSlice candidate, JsonEdit edit)
    {
        if (candidate["groundingMetadata"] is not { IsObject: true } grounding)
        {
            if (TakeOursAsMetadata() is { } metadata)
            {
                edit.Set(candidate, "groundingMetadata", metadata);
            }
        }
        else if (TakeOurs() is var (chunks, supports))
        {
            edit.AddItems(grounding, "groundingChunks", chunks);
            edit.AddItems(grounding, "groundingSupports", supports);
        }
    }

    public string? TakeOursAsMetadata() => TakeOurs() is var (chunks, supports)
        ? new JsonFields().AddList("groundingChunks", chunks).AddList("groundingSupports", supports).ToString()
        : null;

    private static string WriteChunk(AddedAnnotation added) => (added.Url is null
        ? new JsonFields().Add("retrievedContext", new JsonFields().Add("title", added.Title).Add("text", added.CitedText ?? ""))
        : new JsonFields().Add("web", new JsonFields().Add("uri", added.Url).Add("title", added.Title))).ToString();

    private static NativeCitation Cite(Source chunk, Quote text, string json) =>
        new("grounding_support", chunk, json)
        {
            Quote = text,
            Check = Check.Resolved with { Passage = Passage.Of(text.Text, chunk.Title) },
        };

    private (string Chunks, string Supports)? TakeOurs()
    {
        if (_hasAddedOurs || part.AddedAnnotations is not { Count: > 0 } ours)
        {
            return null;
        }

        _hasAddedOurs = true;
        var chunks = ours.Select(WriteChunk).Distinct().ToList();
        var indices = chunks.Index().ToDictionary(pair => pair.Item, pair => _chunks.Count + pair.Index);
        var supports = ours.GroupBy(added => added.Range).Select(group =>
        {
            var (span, words) = (group.First().Span(OffsetUnit.Utf8), group.First().Words);
            return new JsonFields()
                .Add("segment", new JsonFields().Add("startIndex", span.Start).Add("endIndex", span.End).Add("text", words))
                .AddList("groundingChunkIndices", group.Select(added => $"{indices[WriteChunk(added)]}"));
        });
        return (string.Join(',', chunks), string.Join(',', supports));
    }

    private NativeSpan? SpanOf(JsonSlice json) => SpanOf(json, OriginOf(json));

    private NativeSpan? SpanOf(JsonSlice json, int origin)
    {
        var bytes = part.Raw.OffsetOf(origin, OffsetUnit.Utf8);
        var (start, end) = (json["startIndex"].Int ?? 0, json["endIndex"].Int ?? 0);
        return end > 0 ? new(bytes + start, bytes + end, OffsetUnit.Utf8, json["text"].String) : null;
    }

    /// <summary>The start of the piece that a segment names, if its words are where it says from there. Otherwise the start of the text.</summary>
    private int OriginOf(JsonSlice json)
    {
        var origin = PieceStarts.ElementAtOrDefault(json["partIndex"].Int ?? 0);
        return origin > 0 && SpanOf(json, origin) is { } span && HasItsWords(span) ? origin : 0;
    }

    private bool HasItsWords(NativeSpan span) =>
        part.Raw.IndexOf(span.Start, span.Unit) is { } start
        && part.Raw.IndexOf(span.End, span.Unit) is not null
        && part.Raw.Span[start..].StartsWith(span.Text);

    /// <summary>Indices count on through the stream, unless a list starts by repeating all that came before.</summary>
    private void ReadChunks(JsonSlice list)
    {
        var chunks = list.Items.Select(chunk => (Json: chunk.ToJson(), Fields: chunk.Names.FirstOrDefault().Value)).ToList();
        var repeats = chunks.Take(_chunks.Count).Select(chunk => chunk.Json).SequenceEqual(_chunks.Select(chunk => chunk.Json)) ? _chunks.Count : 0;
        foreach (var (json, fields) in chunks.Skip(repeats))
        {
            var name = fields["uri"].Or(fields["sourceUri"]).Or(fields["documentName"]).NonEmptyString;
            var source = Source.Named(name) with { Title = fields["title"].NonEmptyString };
            source = source.Key is null ? new() { Id = $"chunk{_chunks.Count}" } : source;
            _chunks.Add((json, source, new() { Text = fields["text"].NonEmptyString }));
            context.Sources.Listed.Add(new(source, "grounding_chunk", json, Listing.SearchResult));
            context.Sources.Listed.Texts.Add(source, _chunks[^1].Quote.Text);
            context.Retain(4L * json.Length);
        }
    }

    private IEnumerable<Annotation> ReadSupport(JsonSlice support)
    {
        var json = support.ToJson();
        foreach (var index in support["groundingChunkIndices"].Items.Select(item => item.Int ?? -1))
        {
            var native = index >= 0 && index < _chunks.Count
                ? Cite(_chunks[index].Source, _chunks[index].Quote, json)
                : new("grounding_support", new() { Id = $"chunk{index}" }, json) { Check = UnlistedChunk, IsKnown = false };

            // Without an end the offsets fit nothing, which leaves the segment's own text to place it.
            yield return part.CiteSpan(native, SpanOf(support["segment"]) ?? new(0, -1, OffsetUnit.Utf8, support["segment"]["text"].String));
        }
    }
}
