using Citations.Core.Requests;
using Citations.Core.Sources;
using Citations.Core.Verification;

namespace Citations.Core.Lookups;

/// <summary>Checks a citation that points at a document or a search result by its position in the exchange.</summary>
internal static class DocumentChecks
{
    public static Lookup Find(Source source, Quote quote, RequestOutline outline)
    {
        var (documents, index, noun) = source.DocumentIndex is { } position
            ? (outline.Documents, position, "document")
            : (outline.SearchResults, source.SearchResultIndex ?? -1, "search result");
        if (index < 0 || index >= documents.Count)
        {
            var unknown = outline.Hides is { Reach: > ConcealmentReach.Ids } hidden
                ? hidden.Verdict
                : new(Verdict.UnknownSource, $"the request has no {noun} at this index");
            return new(source, quote, unknown, IsKnown: true);
        }

        var document = documents[index];
        var check = document.Compare(quote);
        if (!check.IsWrong && document.Name is { } name && (source.Url ?? source.Id) is { } named && name != named)
        {
            check = new(Verdict.Mismatch, "the search result at this index has another source") { Passage = check.Passage };
        }

        var doubt = outline.Hides is { Reach: ConcealmentReach.Everything } earlier ? earlier.Verdict
            : documents.Find(other => other.IndexDoubt is not null) is { } uncertain && IsElsewhere(quote, document, documents) ? uncertain.IndexDoubt
            : null;
        var isThatDocument = doubt is null || check.Verdict == Verdict.Verified;
        return isThatDocument
            ? new(source with { Url = source.Url ?? document.Url }, quote, check, IsKnown: true)
            : new(source, quote, check.Excused(doubt!), IsKnown: true);
    }

    private static bool IsElsewhere(Quote quote, CitableDocument cited, List<CitableDocument> documents) =>
        documents.Exists(other => other != cited && (other.IsOpaque || other.Compare(quote) is { Verdict: Verdict.Verified } or { Slow: not null }));
}
