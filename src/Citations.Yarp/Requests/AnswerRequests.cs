using Citations.Core.Dialects;
using Citations.Core.Settings;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Requests;

/// <summary>Tells the requests whose responses are worth reading from uploads, listings and the like.</summary>
internal static class AnswerRequests
{
    private static readonly string[] OtherEndpoints =
    [
        "/embeddings", "/embed", "/rerank", "/moderations", "/images/", "/audio/", "/files", "/uploads", "/batches", "/threads", "/vector_stores",
        "/fine_tuning", "/count_tokens", "/input_tokens", ":countTokens", ":embedContent", ":batchEmbedContents",
    ];

    public static bool MayBeAnswered(HttpRequest request, CitationOptions options)
    {
        if (!HttpMethods.IsPost(request.Method))
        {
            return false;
        }

        // On any other path, only the response's shape can tell.
        var path = request.Path.Value ?? "";
        return DialectRegistry.For(name: null, path) is not null
            || ((request.HasJsonContentType() || (options.Dialect is not null && request.ContentType is null))
                && !OtherEndpoints.Any(other => path.Contains(other, StringComparison.Ordinal)));
    }
}
